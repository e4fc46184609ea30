/** Scores of realized-variance forecasts, and the baselines that they must beat. */
@NullMarked
package io.vrpmon.internal.replay.backtest.realized;

import org.jspecify.annotations.NullMarked;
