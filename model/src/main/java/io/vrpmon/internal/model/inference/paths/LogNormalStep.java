package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.inference.processes.LinearDrift;

/**
 * One step of dX = (inflow - speed X) dt + volatility sqrt(X) dW, as a log-normal variable with the
 * exact conditional mean and variance. Unlike Euler's step it stays positive, keeps the process's
 * moments when Feller's condition fails, and still has a density.
 *
 * @param decay the share of the factor that survives the step
 * @param fill what a unit of inflow has added by the end of the step
 */
public record LogNormalStep(double years, double decay, double fill, double volatility) {
  /** Factors are kept above this, a volatility of 0.001%. */
  public static final double FLOOR = 1e-10;

  /**
   * This floor on the squared coefficient of variation keeps the density finite when the volatility
   * is zero.
   */
  private static final double MIN_SQUARED_VARIATION = 1e-10;

  public static LogNormalStep over(double years, double speed, double volatility) {
    double fill = years * LinearDrift.averageDecay(speed * years);
    return new LogNormalStep(years, 1 - speed * fill, fill, volatility);
  }

  public FactorLaw from(double value, double inflow) {
    double surviving = decay * value;
    double accrued = Math.max(FLOOR, fill * inflow);
    double mean = surviving + accrued;
    double varianceDriver = surviving + 0.5 * accrued;
    double squaredVariation =
        Math.max(
            MIN_SQUARED_VARIATION, volatility * volatility * fill * varianceDriver / (mean * mean));
    double logVariance = PortableMath.log(1 + squaredVariation);
    double persistence = surviving / mean;
    double elasticity =
        (0.5 * surviving / varianceDriver - persistence)
            * squaredVariation
            / ((1 + squaredVariation) * logVariance);
    return new FactorLaw(
        mean,
        squaredVariation * mean * mean,
        PortableMath.log(mean) - 0.5 * logVariance,
        Math.sqrt(logVariance),
        persistence,
        elasticity);
  }

  /** The variance of the step's diffusive return: the expected integral of the factor. */
  public double integrated(double value, FactorLaw law) {
    return 0.5 * (value + law.mean()) * years;
  }
}
