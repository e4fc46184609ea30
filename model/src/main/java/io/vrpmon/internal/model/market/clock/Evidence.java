package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.kernels.PortableMath;

/**
 * What quotes say of one event's implied variance: a measurement with an error of Student's law
 * with four degrees of freedom, since implied variance also leaps for other reasons.
 */
record Evidence(double variance, double error) {
  /** How much one event's implied variance differs from its kind's, on the log scale. */
  static final double EVENT_SPREAD = 0.25;

  /** Up to a constant, if what was measured differs from this variance by a further share. */
  double logLikelihood(double candidate, double spread) {
    double squares = error * error + spread * spread * candidate * candidate;
    return logStudent((variance - candidate) / Math.sqrt(squares)) - PortableMath.log(squares) / 2;
  }

  /** The log density of that law, scaled to a variance of 1 and up to a constant. */
  static double logStudent(double deviations) {
    return -2.5 * PortableMath.log(1 + deviations * deviations / 2);
  }
}
