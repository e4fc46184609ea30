package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.model.inference.paths.Decay;

/**
 * Average spot variance over a horizon under one measure, as a linear function of the state
 * (equations 5 and 7, the latter as corrected).
 *
 * @param spot the weight of V
 * @param level the weight of alpha
 * @param longRun what the level's own drift adds
 * @param varianceJumps what jumps in V add
 */
record VarianceLoadings(double spot, double level, double longRun, double varianceJumps) {
  /** For a variance whose drift is pull * level + jumpDrift - speed * V. */
  static VarianceLoadings over(
      double years, double speed, double pull, Level.Drift level, double jumpDrift) {
    double own = speed * years;
    double levels = level.speed() * years;
    return new VarianceLoadings(
        Decay.convolve(0, own),
        pull * years * Decay.convolve(0, own, levels),
        pull * level.inflow() * years * years * Decay.convolve(0, 0, own, levels),
        jumpDrift * years * Decay.convolve(0, 0, own));
  }

  double at(double variance, double alpha) {
    return spot * variance + level * alpha + longRun + varianceJumps;
  }

  VarianceLoadings minus(VarianceLoadings other) {
    return new VarianceLoadings(
        spot - other.spot,
        level - other.level,
        longRun - other.longRun,
        varianceJumps - other.varianceJumps);
  }
}
