/** The first stage: it validates each input and sends it to its symbol's partition. */
@NullMarked
package io.vrpmon.internal.streams.intake;

import org.jspecify.annotations.NullMarked;
