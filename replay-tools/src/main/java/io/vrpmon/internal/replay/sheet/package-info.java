/** The morning sheet, and the positions that users give it. */
@NullMarked
package io.vrpmon.internal.replay.sheet;

import org.jspecify.annotations.NullMarked;
