package io.vrpmon.internal.model.inference.families.martin;

/**
 * The "observed" premium parameter of equation 36: one Newton step from the long-run parameter
 * towards the one whose conditional premium equals an observed spread.
 */
record ObservedPremium(HestonTerm term, HestonTerm.Line premium, HestonTerm.Line slope) {
  /**
   * A step changes the speed times the horizon by at most this. Further out, the linear
   * approximation behind it means nothing.
   */
  private static final double MAX_DECAY_CHANGE = 5;

  static ObservedPremium around(HestonTerm term, double lambda) {
    return new ObservedPremium(term, term.premium(lambda), term.premiumSlope(lambda));
  }

  /** The Newton step in lambda, for an observed spread of expected less implied variance. */
  double step(double variance, double spread) {
    double limit = MAX_DECAY_CHANGE / term.years();
    double step = (spread - premium.at(variance)) / Math.max(Double.MIN_NORMAL, slope.at(variance));
    return Math.max(-limit, Math.min(limit, step));
  }
}
