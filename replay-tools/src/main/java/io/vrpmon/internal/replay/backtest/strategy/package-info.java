/**
 * What selling variance by a signal would have earned, and whether the premium foretold returns.
 */
@NullMarked
package io.vrpmon.internal.replay.backtest.strategy;

import org.jspecify.annotations.NullMarked;
