package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.StandardNormal;

/** What happened in one simulated session. Mutable, so that a simulation allocates nothing. */
public final class SessionPath {
  public double logReturn;

  /** The session's average spot variance, annualised. */
  public double diffusiveVariance;

  /** The sum of squared return jumps, annualised. */
  public double jumpVariation;

  public int jumps;

  /** The sum of the log price's jumps. */
  public double returnJump;

  /**
   * The mean and variance of the return given the state's move and the jumps. Only a model with an
   * observation density sets them.
   */
  public double returnMean;

  public double returnVariance;

  /**
   * The session's realized variance: annualised, on the scale of the input and with its noise. A
   * model that does not observe it leaves it NaN.
   */
  public double realizedVariance = Double.NaN;

  /** The log of realized variance over bipower variation, for a model that observes both. */
  public double logRealizedOverBipower;

  public double quadraticVariation() {
    return diffusiveVariance + jumpVariation;
  }

  /** The log density of an observed return, given this move; zero if the return is missing. */
  public double logDensityOfReturn(double observed) {
    return Double.isNaN(observed)
        ? 0
        : StandardNormal.logDensity(observed - returnMean, returnVariance);
  }

  /**
   * Notes the return's normal law given a shock to the variance.
   *
   * @param mean and {@code variance} are those before the shock is known, and include any jump
   * @param correlation of the return's diffusive part with the shock
   */
  public void setReturnLaw(double mean, double variance, double correlation, double shock) {
    returnMean = mean + Math.sqrt(variance) * correlation * shock;
    returnVariance = variance * (1 - correlation * correlation);
  }
}
