package io.vrpmon.internal.model.inference.estimation;

import java.util.Comparator;

/** A position on the unconstrained scale, with the estimate of the likelihood that it keeps. */
record ParameterPoint(double[] position, double logPrior, double logLikelihood) {
  static final Comparator<ParameterPoint> BY_HEIGHT =
      Comparator.comparingDouble(ParameterPoint::logPosterior);

  double logPosterior() {
    return logPrior + logLikelihood;
  }

  boolean isPossible() {
    return logPosterior() > Double.NEGATIVE_INFINITY;
  }

  /** The log importance weight, were this point drawn from {@code proposal}. */
  double logWeight(Density proposal) {
    return isPossible() ? logPosterior() - proposal.logDensity(position) : Double.NEGATIVE_INFINITY;
  }
}
