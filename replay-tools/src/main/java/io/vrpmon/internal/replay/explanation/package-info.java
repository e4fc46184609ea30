/** An explanation for a terminal, and where its inputs came from. */
@NullMarked
package io.vrpmon.internal.replay.explanation;

import org.jspecify.annotations.NullMarked;
