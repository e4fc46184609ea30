package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.model.inference.paths.Decay;

/**
 * The expected average of spot variance over a horizon under one measure, as a linear function of
 * the state. These are equations 5 and 7 of Amengual (2008), the latter corrected as {@code
 * docs/models/amengual.md} describes.
 *
 * @param spot the weight of V
 * @param level the weight of alpha
 * @param longRun what the level's own drift adds
 * @param varianceJumps what jumps in V add
 */
record VarianceLoadings(double spot, double level, double longRun, double varianceJumps) {
  /** The loadings of a variance whose drift is levelSpeed * level + jumpDrift - speed * V. */
  static VarianceLoadings over(
      double years, double speed, double levelSpeed, Level.Drift level, double jumpDrift) {
    double varianceDecay = speed * years;
    double levelDecay = level.speed() * years;
    return new VarianceLoadings(
        Decay.convolve(0, varianceDecay),
        levelSpeed * years * Decay.convolve(0, varianceDecay, levelDecay),
        levelSpeed
            * level.inflow()
            * years
            * years
            * Decay.convolve(0, 0, varianceDecay, levelDecay),
        jumpDrift * years * Decay.convolve(0, 0, varianceDecay));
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
