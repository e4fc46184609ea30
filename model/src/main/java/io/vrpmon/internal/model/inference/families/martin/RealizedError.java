package io.vrpmon.internal.model.inference.families.martin;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.TruncatedNormal;
import io.vrpmon.internal.model.inference.paths.Expansion;
import org.jspecify.annotations.Nullable;

/**
 * How a session's realized variance scatters about the spot variance, once both are on the
 * close-to-close scale.
 */
sealed interface RealizedError {
  double draw(double variance, RandomStream random);

  /**
   * The log density of a measurement.
   *
   * @param coverage the share of the trading hours that it spans
   * @param expansion if given, receives the measurement's residual
   */
  double logDensity(
      double realized, double variance, double coverage, @Nullable Expansion expansion);

  /**
   * A normal error of constant size, as in the paper's estimates. The measurement is censored at
   * zero.
   */
  record Constant(double sd) implements RealizedError {
    @Override
    public double draw(double variance, RandomStream random) {
      return Math.max(0, variance + sd * random.normal());
    }

    @Override
    public double logDensity(
        double realized, double variance, double coverage, @Nullable Expansion expansion) {
      double errorSd = sd / Math.sqrt(coverage);
      double residual = (realized - variance) / errorSd;
      if (expansion != null) {
        expansion.add(0, 1, residual, 0, -variance / errorSd);
      }
      return realized > 0
          ? StandardNormal.logDensity(realized - variance, errorSd * errorSd)
          : TruncatedNormal.logCdf(residual);
    }
  }

  /**
   * An error proportional to the variance (equation 11). It takes the lognormal form of the same
   * limit, which has realized variance's skew and is never negative.
   */
  record Proportional(double logVariance) implements RealizedError {
    /** A realized variance of zero counts as this, a volatility of 0.3%. */
    private static final double MIN_REALIZED = 1e-5;

    static Proportional of(double relativeSd) {
      return new Proportional(StrictMath.log1p(relativeSd * relativeSd));
    }

    @Override
    public double draw(double variance, RandomStream random) {
      return variance
          * PortableMath.exp(Math.sqrt(logVariance) * random.normal() - 0.5 * logVariance);
    }

    @Override
    public double logDensity(
        double realized, double variance, double coverage, @Nullable Expansion expansion) {
      double errorVariance = logVariance / coverage;
      double seen = Math.max(MIN_REALIZED, realized);
      double error = PortableMath.log(seen / variance) + 0.5 * errorVariance;
      if (expansion != null) {
        double scale = 1 / Math.sqrt(errorVariance);
        expansion.add(0, 1, error * scale, 0, -scale);
      }
      return StandardNormal.logDensity(error * seen, errorVariance * seen * seen);
    }
  }
}
