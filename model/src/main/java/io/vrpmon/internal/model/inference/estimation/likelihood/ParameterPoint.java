package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.model.inference.sampling.Density;
import java.util.Comparator;

/**
 * A position on the unconstrained scale, with an estimate of its likelihood. A chain keeps that
 * estimate for as long as it stays, which is what makes particle MCMC exact.
 */
public record ParameterPoint(double[] position, double logPrior, double logLikelihood) {
  public static final Comparator<ParameterPoint> BY_POSTERIOR =
      Comparator.comparingDouble(ParameterPoint::logPosterior);

  public double logPosterior() {
    return logPrior + logLikelihood;
  }

  public boolean isPossible() {
    return logPosterior() > Double.NEGATIVE_INFINITY;
  }

  /** The log importance weight, were this point drawn from {@code proposal}. */
  public double logWeight(Density proposal) {
    return isPossible() ? logPosterior() - proposal.logDensity(position) : Double.NEGATIVE_INFINITY;
  }
}
