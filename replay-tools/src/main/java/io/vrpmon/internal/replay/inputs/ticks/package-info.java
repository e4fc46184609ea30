/** Trades, bars and intraday readings, put in time order. */
@NullMarked
package io.vrpmon.internal.replay.inputs.ticks;

import org.jspecify.annotations.NullMarked;
