package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.TruncatedNormal;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;

/**
 * What data say of one unknown x, as the likelihood exp(shift x - precision x^2 / 2), and exact
 * draws from its product with the model's two kinds of prior.
 */
record GaussianLikelihood(double precision, double shift) {
  static final GaussianLikelihood NONE = new GaussianLikelihood(0, 0);

  /**
   * A likelihood whose precision is this much below an exponential prior's is ignored, since it
   * would only add rounding error.
   */
  private static final double NEGLIGIBLE = 1e-8;

  /** A draw, and the log of its prior density over the density it was drawn from. */
  record Draw(double value, double logRatio) {}

  double log(double x) {
    return x * (shift - precision * x / 2);
  }

  /** The same likelihood, as a function of the amount by which x exceeds a base. */
  GaussianLikelihood above(double base) {
    return new GaussianLikelihood(precision, shift - precision * base);
  }

  /**
   * Draws from the posterior, for a prior that is the positive part of a normal variable and so has
   * an atom at zero.
   */
  Draw drawCensored(SquareRootStep.Latent prior, RandomStream random) {
    double priorVariance = prior.sd() * prior.sd();
    double shrink = 1 / (1 + precision * priorVariance);
    double sd = prior.sd() * Math.sqrt(shrink);
    double ratio = (prior.mean() + shift * priorVariance) * shrink / sd;
    double logAtom = TruncatedNormal.logCdf(-prior.mean() / prior.sd());
    double logPositivePart =
        shrink * (log(prior.mean()) + shift * shift * priorVariance / 2)
            + PortableMath.log(shrink) / 2
            + TruncatedNormal.logCdf(ratio);
    double logMass = PortableMath.logSumExp(logAtom, logPositivePart);
    if (random.uniform() < PortableMath.exp(logAtom - logMass)) {
      return new Draw(0, logMass);
    }
    double value = sd * TruncatedNormal.excess(-ratio, random);
    return new Draw(value, logMass - log(value));
  }

  /** The log of the likelihood's expectation under an exponential prior. */
  double logMassExponential(double mean) {
    if (isNegligible(mean)) {
      return 0;
    }
    double root = Math.sqrt(precision);
    double ratio = (shift - 1 / mean) / root;
    return ratio * ratio / 2
        + TruncatedNormal.logCdf(ratio)
        + StandardNormal.LOG_SQRT_2PI
        - PortableMath.log(mean * root);
  }

  /** Draws from the posterior, a truncated normal, for an exponential prior with this mean. */
  Draw drawExponential(double mean, RandomStream random) {
    if (isNegligible(mean)) {
      return new Draw(mean * random.exponential(), 0);
    }
    double root = Math.sqrt(precision);
    double value = TruncatedNormal.excess((1 / mean - shift) / root, random) / root;
    return new Draw(value, logMassExponential(mean) - log(value));
  }

  private boolean isNegligible(double mean) {
    return precision * mean * mean < NEGLIGIBLE;
  }
}
