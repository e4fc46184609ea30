package io.vrpmon.internal.replay.backtest.strategy;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The regression of the coming log return on the premium (Bollerslev, Tauchen and Zhou, 2009).
 *
 * @param slope per cent a year of return, for each volatility point of premium
 * @param error the slope's standard error by Hodrick's (1992) method 1B. It sums the premium
 *     backwards instead of the returns forwards, and so is not fooled by their overlap.
 */
record ReturnRegression(
    String name, int horizon, int days, double slope, double error, double explained) {
  /** The sample must be this many horizons long. */
  private static final int MIN_PERIODS = 4;

  /**
   * Empty if the sample is too short.
   *
   * @param signals the premium at each close, and {@code returns} the log return up to it; either
   *     may be NaN
   */
  static Optional<ReturnRegression> of(
      String name, double[] signals, double[] returns, int horizon, double sessionsPerYear) {
    double[] ahead = new double[Math.max(0, returns.length - horizon)];
    Arrays.setAll(ahead, t -> Arrays.stream(returns, t + 1, t + 1 + horizon).sum());
    int[] days =
        IntStream.range(0, ahead.length)
            .filter(t -> Double.isFinite(signals[t] + ahead[t]))
            .toArray();
    if (days.length < MIN_PERIODS * horizon) {
      return Optional.empty();
    }
    double meanSignal = Arrays.stream(days).mapToDouble(t -> signals[t]).average().orElseThrow();
    double meanAhead = Arrays.stream(days).mapToDouble(t -> ahead[t]).average().orElseThrow();
    double[] centred = new double[returns.length];
    double signalSquares = 0;
    double returnSquares = 0;
    double products = 0;
    for (int t : days) {
      centred[t] = signals[t] - meanSignal;
      signalSquares += centred[t] * centred[t];
      returnSquares += (ahead[t] - meanAhead) * (ahead[t] - meanAhead);
      products += centred[t] * ahead[t];
    }
    double noise = 0;
    for (int t = 1; t < returns.length; t++) {
      double loading = Arrays.stream(centred, Math.max(0, t - horizon), t).sum();
      double term = loading * (returns[t] - meanAhead / horizon);
      noise += Double.isNaN(term) ? 0 : term * term;
    }
    double scale = 100 * sessionsPerYear / horizon / signalSquares;
    return Optional.of(
        new ReturnRegression(
            name,
            horizon,
            days.length,
            scale * products,
            scale * Math.sqrt(noise),
            products * products / (signalSquares * returnSquares)));
  }
}
