package io.vrpmon.spi;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;

/**
 * The distribution of one observed figure. Filters use its density, and simulations its draws. For
 * another shape than the two given here, implement both methods.
 */
public interface Law {
  /** The natural logarithm of the density; negative infinity for an impossible value. */
  double logDensity(double value);

  /** Draws one value. */
  double draw(Shocks shocks);

  /** The normal distribution with this mean and a positive standard deviation. */
  static Law normal(double mean, double sd) {
    return new Law() {
      @Override
      public double logDensity(double value) {
        return StandardNormal.logDensity(value - mean, sd * sd);
      }

      @Override
      public double draw(Shocks shocks) {
        return mean + sd * shocks.normal();
      }
    };
  }

  /**
   * The log-normal distribution with this positive mean and standard deviation of the logarithm.
   */
  static Law logNormal(double mean, double sdOfLog) {
    double variance = sdOfLog * sdOfLog;
    return new Law() {
      @Override
      public double logDensity(double value) {
        double error = PortableMath.log(value / mean) + variance / 2;
        return value > 0
            ? StandardNormal.logDensity(error * value, variance * value * value)
            : Double.NEGATIVE_INFINITY;
      }

      @Override
      public double draw(Shocks shocks) {
        return mean * PortableMath.exp(sdOfLog * shocks.normal() - variance / 2);
      }
    };
  }
}
