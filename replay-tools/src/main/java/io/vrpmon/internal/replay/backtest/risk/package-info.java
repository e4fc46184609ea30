/** Scores of the premium, intensity, alerts and value at risk, and their plain rivals. */
@NullMarked
package io.vrpmon.internal.replay.backtest.risk;

import org.jspecify.annotations.NullMarked;
