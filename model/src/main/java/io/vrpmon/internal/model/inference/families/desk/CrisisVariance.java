package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Units;

/**
 * What crises add to the mean variance over one horizon. Their size follows the level factor, whose
 * expected path is summed up in one loading; the level's own uncertainty is left out, which costs
 * about 2% of this part at a year.
 *
 * @param fading the mean share of today's stress that remains
 * @param baseIntensity with {@code intensitySlope}, the mean intensity of ordinary jumps over the
 *     horizon
 */
record CrisisVariance(
    double atZeroLevel,
    double levelLoading,
    double fading,
    double baseIntensity,
    double intensitySlope) {
  static CrisisVariance over(Dynamics dynamics, double sessions) {
    Dynamics.Crises crises = dynamics.crises();
    Dynamics.Jumps jumps = dynamics.jumps();
    double levelPersistence = dynamics.factors().get(Slot.LEVEL).persistence();
    double arrivals = 0;
    double levelWeights = 0;
    double meanArrivals = 0;
    double meanLevelWeights = 0;
    double fading = 0;
    double slope = 0;
    for (int k = 0; k < sessions; k++) {
      double share = Math.min(1, sessions - k) / sessions;
      meanArrivals += share * arrivals;
      meanLevelWeights += share * levelWeights;
      fading += share * PortableMath.pow(crises.persistence(), k);
      slope +=
          share * PortableMath.pow(jumps.persistence() + jumps.excitation() * Units.SESSION, k);
      arrivals = crises.persistence() * arrivals + 1;
      levelWeights = crises.persistence() * levelWeights + PortableMath.pow(levelPersistence, k);
    }
    return new CrisisVariance(
        crises.intensity() * Units.SESSION * crises.variance() * meanArrivals,
        meanArrivals > 0 ? crises.elasticity() * meanLevelWeights / meanArrivals : 0,
        fading,
        jumps.meanIntensity() + slope * (jumps.baseIntensity() - jumps.meanIntensity()),
        slope);
  }

  double expected(double[] slots) {
    return atZeroLevel * PortableMath.exp(slots[Slot.MARKET] + levelLoading * slots[Slot.LEVEL]);
  }

  double intensity(double excitation) {
    return baseIntensity + intensitySlope * Math.max(0, excitation);
  }
}
