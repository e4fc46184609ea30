package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.inference.paths.DiffusionStep;
import io.vrpmon.internal.model.inference.paths.FactorLaw;

/** A normal law for the closing variance, given the return, in a step with no jump. */
record NormalStep(double mean, double variance) {
  /** The lognormal's tangent takes half the weight where its log standard deviation is this. */
  private static final double WIDE_LOG_SD = 0.3;

  /** Euler's moments. They hardly depend on the opening variance, so they suit an uncertain one. */
  static NormalStep of(DiffusionStep diffusion) {
    FactorLaw law = diffusion.law();
    return new NormalStep(
        law.mean() + Math.sqrt(law.variance()) * expectedShock(diffusion),
        law.variance() * unexplainedShare(diffusion));
  }

  /** The mean given the quotes too. */
  double given(QuotedCurve.VarianceFit fit) {
    double weight = variance * fit.precision();
    return (mean + weight * fit.variance()) / (1 + weight);
  }

  /**
   * Moves towards the tangent of the model's lognormal step at a value, as far as that is narrow.
   */
  NormalStep skewedAt(double value, DiffusionStep diffusion) {
    FactorLaw law = diffusion.law();
    double width = law.logSd() * law.logSd() / (WIDE_LOG_SD * WIDE_LOG_SD);
    double share = 1 / (1 + width * width * width);
    double logMedian = law.logCentre() + law.logSd() * expectedShock(diffusion);
    double tangentMean = value * (1 + logMedian - PortableMath.log(value));
    double tangentVariance =
        value * value * law.logSd() * law.logSd() * unexplainedShare(diffusion);
    return new NormalStep(
        mean + share * (tangentMean - mean), variance + share * (tangentVariance - variance));
  }

  private static double expectedShock(DiffusionStep diffusion) {
    return diffusion.hasReturn()
        ? diffusion.leverage() * diffusion.returnError() / Math.sqrt(diffusion.returnVariance())
        : 0;
  }

  private static double unexplainedShare(DiffusionStep diffusion) {
    return diffusion.hasReturn() ? 1 - diffusion.leverage() * diffusion.leverage() : 1;
  }
}
