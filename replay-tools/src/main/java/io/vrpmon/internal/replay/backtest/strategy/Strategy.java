package io.vrpmon.internal.replay.backtest.strategy;

import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.model.monitor.outputs.PremiumRanks;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A rule for selling a one-month variance swap at a close, and what it did.
 *
 * @param decisions one for each test day on which a swap could be sold and has since settled
 */
record Strategy(String name, List<Decision> decisions) {
  static final String ALWAYS = "always";
  static final String TRAILING = "implied-less-trailing";

  /** A signal sells when it is in the richer half of its own past. */
  private static final double SELLING_PERCENTILE = 50;

  /**
   * One close. Volatilities are in points.
   *
   * @param signal implied less forecast volatility; NaN for a rule that reads none
   * @param percentile of the signal among all earlier closes
   * @param strike the market's implied volatility, less the cost
   * @param sessions of the swap
   */
  record Decision(
      LocalDate date,
      double signal,
      double percentile,
      boolean sold,
      double strike,
      double realized,
      int sessions) {
    /** For a vega of 1, and so in volatility points. */
    double profit() {
      return sold ? -VarianceSwap.payoffPerVega(strike, realized) : 0;
    }
  }

  static Strategy always(List<MarketDay> history, int firstTest, double cost) {
    return new Strategy(
        ALWAYS,
        history.stream()
            .skip(firstTest)
            .filter(day -> isTradable(day, cost))
            .map(day -> decision(day, Double.NaN, Double.NaN, true, cost))
            .toList());
  }

  /**
   * Sells when the signal covers the cost and is above its median so far. That threshold knows only
   * earlier closes, and nothing in it is tuned.
   *
   * @param signals one for each day of the history; NaN where there is none
   */
  static Strategy bySignal(
      String name, double[] signals, List<MarketDay> history, int firstTest, double cost) {
    PremiumRanks earlier = new PremiumRanks();
    List<Decision> decisions = new ArrayList<>();
    for (int i = 0; i < history.size(); i++) {
      double percentile = Double.NaN;
      if (!Double.isNaN(signals[i])) {
        percentile = earlier.percentile(signals[i]);
        earlier.add(signals[i]);
      }
      if (i >= firstTest && isTradable(history.get(i), cost)) {
        boolean sold = percentile >= SELLING_PERCENTILE && signals[i] > cost;
        decisions.add(decision(history.get(i), signals[i], percentile, sold, cost));
      }
    }
    return new Strategy(name, decisions);
  }

  /** The variance of each day's last month of returns; NaN until there is a month. */
  static double[] trailingVariances(List<MarketDay> history) {
    double[] variances = new double[history.size()];
    Arrays.setAll(
        variances,
        i ->
            i + 1 < history.get(i).monthSessions()
                ? Double.NaN
                : history.subList(i + 1 - history.get(i).monthSessions(), i + 1).stream()
                    .mapToDouble(MarketDay::square)
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN));
    return variances;
  }

  private static boolean isTradable(MarketDay day, double cost) {
    return TraderWords.points(day.implied()) > cost && !Double.isNaN(day.outcome());
  }

  private static Decision decision(
      MarketDay day, double signal, double percentile, boolean sold, double cost) {
    return new Decision(
        day.date(),
        signal,
        percentile,
        sold,
        TraderWords.points(day.implied()) - cost,
        TraderWords.points(day.outcome()),
        day.monthSessions());
  }
}
