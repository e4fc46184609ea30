package io.vrpmon.internal.model.inference.families.martin;

import io.vrpmon.internal.model.inference.paths.Decay;

/**
 * Heston's average variance over one horizon (equations 12 to 15), as a function of the premium
 * parameter lambda, which is added to the speed under Q. All in annual units.
 */
record HestonTerm(double speed, double level, double years) {
  /** Average variance as a linear function of spot variance. */
  record Line(double constant, double slope) {
    double at(double variance) {
      return constant + slope * variance;
    }

    Line minus(Line other) {
      return new Line(constant - other.constant, slope - other.slope);
    }
  }

  /** The expected average variance under Q. A lambda of zero gives that under P. */
  Line average(double lambda) {
    double decay = (speed + lambda) * years;
    return new Line(speed * level * years * Decay.convolve(0, 0, decay), Decay.convolve(0, decay));
  }

  /** The conditional premium, P minus Q (equation 25). */
  Line premium(double lambda) {
    return average(0).minus(average(lambda));
  }

  /**
   * The premium's derivative in lambda. It is positive; the paper prints it with the opposite sign.
   */
  Line premiumSlope(double lambda) {
    double decay = (speed + lambda) * years;
    return new Line(
        speed * level * years * years * Decay.convolve(0, 0, decay, decay),
        years * Decay.convolve(0, decay, decay));
  }
}
