package io.vrpmon.internal.replay.report;

import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;

/** Market figures in the terms that reports and baselines use. */
public final class MarketLevels {
  /** A tenor this near to 30 days stands in for it. */
  private static final double MONTH_SLACK_DAYS = 15;

  private MarketLevels() {}

  /**
   * The implied variance nearest to 30 days, which is VIX squared for the S&amp;P 500; NaN if there
   * is none.
   */
  public static double monthImplied(Observation seen) {
    return MonthTenor.nearest(seen.implied())
        .filter(quote -> Math.abs(quote.days() - MonthTenor.DAYS) <= MONTH_SLACK_DAYS)
        .map(ImpliedVariance::variance)
        .orElse(Double.NaN);
  }

  /** An annualised variance as a volatility in points: 20 for a variance of 0.04. */
  public static double volatilityPoints(double variance) {
    return 100 * Math.sqrt(variance);
  }
}
