package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;

/**
 * The joint law of the closing variance and the return, in a step with no jump.
 *
 * @param returnError the return less its drift; NaN if there is none to weigh
 * @param leverage the correlation of the two shocks
 */
public record DiffusionStep(
    FactorLaw law, double returnError, double returnVariance, double leverage) {
  /** The return, less its drift, that goes with a shock to the variance. */
  public static double drawReturn(
      double variance, double leverage, double shock, RandomStream random) {
    return Math.sqrt(variance)
        * (leverage * shock + Math.sqrt(1 - leverage * leverage) * random.normal());
  }

  public boolean hasReturn() {
    return !Double.isNaN(returnError);
  }

  /** The part of the return's variance that the variance's own shock leaves unexplained. */
  public double orthogonalVariance() {
    return (1 - leverage * leverage) * returnVariance;
  }

  /**
   * The joint log density of the return and the variance's logarithm, at this shock to the
   * variance.
   */
  public double logDensity(double shock) {
    double density = law.logDensity(shock);
    return hasReturn()
        ? density + StandardNormal.logDensity(orthogonalError(shock), orthogonalVariance())
        : density;
  }

  /** Adds {@code weight} times the expansion of {@link #logDensity}. */
  public void expand(double weight, double shock, Expansion expansion) {
    law.expand(0, weight, shock, expansion);
    if (hasReturn()) {
      double scale = 1 / Math.sqrt(orthogonalVariance());
      double loading = leverage * Math.sqrt(returnVariance) * scale;
      double sdElasticity = 0.5 * law.persistence();
      expansion.add(
          0,
          weight,
          orthogonalError(shock) * scale,
          -sdElasticity * returnError * scale - loading * law.shockSlope(shock),
          -loading / law.logSd());
      expansion.addSlope(0, -weight * sdElasticity);
    }
  }

  private double orthogonalError(double shock) {
    return returnError - leverage * Math.sqrt(returnVariance) * shock;
  }
}
