/** Daily files, joined by date and checked against each other. */
@NullMarked
package io.vrpmon.internal.replay.inputs.daily;

import org.jspecify.annotations.NullMarked;
