package io.vrpmon.internal.model.monitor.outputs;

import java.util.List;

/**
 * A predictive distribution.
 *
 * @param quantiles one for each of {@link #LEVELS}
 * @param quantileErrors the standard error that simulation leaves in each
 * @param grid ascending values at which the density is given
 */
public record Distribution(
    double mean,
    double sd,
    double skewness,
    double excessKurtosis,
    List<Double> quantiles,
    List<Double> quantileErrors,
    List<Double> grid,
    List<Double> density) {
  public static final List<Double> LEVELS =
      List.of(0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99);

  /** The quantile at one of {@link #LEVELS}. */
  public double quantile(double level) {
    return quantiles.get(LEVELS.indexOf(level));
  }

  /** The simulation error of the quantile at one of {@link #LEVELS}. */
  public double quantileError(double level) {
    return quantileErrors.get(LEVELS.indexOf(level));
  }
}
