package io.vrpmon.internal.replay.inputs.ticks;

import java.time.Instant;

/**
 * One row of an intraday file.
 *
 * @param open a bar's first value; NaN for a trade
 */
record Print(Instant time, double value, double open) {}
