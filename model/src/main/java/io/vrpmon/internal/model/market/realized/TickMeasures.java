package io.vrpmon.internal.model.market.realized;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;

/**
 * What a session's ticks say so far. Variances are sums over the hours that the ticks span, neither
 * annualised nor scaled. A measure is NaN when there are too few returns for it.
 *
 * @param variance the sum of squared 5-minute returns
 * @param bipower staggered bipower variation
 * @param subsampledVariance the mean over five grids a minute apart
 * @param quarticity staggered tripower quarticity
 * @param jumpStatistic Huang and Tauchen's (2005) ratio statistic: standard normal with no jump
 * @param tickVariance the sum of squared returns from print to print
 * @param returns the 5-minute bars that hold a print
 * @param coverage the share of the trading hours' usual variance that the ticks span
 */
public record TickMeasures(
    double variance,
    double bipower,
    double subsampledVariance,
    double subsampledBipower,
    double quarticity,
    double jumpStatistic,
    double tickVariance,
    double overnightReturn,
    int returns,
    double coverage) {

  /** The measures as annualised rates for a whole session, which is what filters take. */
  public RealizedMeasures annualised(boolean subsampled) {
    double scale = Units.SESSIONS_PER_YEAR / coverage;
    return new RealizedMeasures(
        scale * (subsampled ? subsampledVariance : variance),
        scale * (subsampled ? subsampledBipower : bipower),
        scale * scale * quarticity,
        jumpStatistic,
        overnightReturn,
        returns,
        coverage);
  }
}
