package io.vrpmon.internal.model.market.journal;

/**
 * Measures of the trading hours so far, each NaN when missing. They are rates: variances are
 * annualised and quarticity is annualised twice, and part of a session is scaled up to a whole one
 * by the intraday pattern.
 *
 * @param jumpStatistic standard normal when there was no jump
 * @param returns how many intraday returns lie behind the measures; 0 when a vendor did not say
 * @param coverage the share of the trading hours' usual variance that the measures span; 1 for a
 *     whole session
 */
public record RealizedMeasures(
    double variance,
    double bipower,
    double quarticity,
    double jumpStatistic,
    double overnightReturn,
    int returns,
    double coverage) {
  public static final RealizedMeasures NONE = of(Double.NaN, Double.NaN);

  /** A whole session's two main measures. */
  public static RealizedMeasures of(double variance, double bipower) {
    return new RealizedMeasures(variance, bipower, Double.NaN, Double.NaN, Double.NaN, 0, 1);
  }
}
