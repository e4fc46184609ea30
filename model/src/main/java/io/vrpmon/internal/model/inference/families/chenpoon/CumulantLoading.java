package io.vrpmon.internal.model.inference.families.chenpoon;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A cumulant of the log forward return as an affine function of the state: equation 4 of Chen and
 * Poon (2013).
 *
 * @param varianceDrift the part of the constant that comes from the variance's inflow
 * @param intensityDrift the part that comes from the intensity's
 */
record CumulantLoading(
    double varianceDrift, double intensityDrift, double onVariance, double onIntensity) {

  /**
   * The Runge-Kutta steps for each time constant of the faster factor. This many are good to 1e-9.
   */
  private static final double STEPS_PER_DECAY = 64;

  private static final int MIN_STEPS = 64;
  private static final int MAX_STEPS = 20_000;

  /**
   * The unknowns are B1 to B3 (entries 0 to 2), C1 to C3 (3 to 5), and the integrals of both (6 to
   * 11).
   */
  private static final int UNKNOWNS = 12;

  double constant() {
    return varianceDrift + intensityDrift;
  }

  double at(double variance, double intensity) {
    return constant() + onVariance * variance + onIntensity * intensity;
  }

  /** The share that would vanish if there were no jumps. */
  double jumpShare(double variance, double intensity) {
    return (intensityDrift + onIntensity * intensity) / at(variance, intensity);
  }

  /** The first three cumulants, in order. */
  static List<CumulantLoading> firstThree(SelfExcitingLaw law, double years) {
    double speed = Math.max(Math.abs(law.variance().speed()), Math.abs(law.effectiveSpeed()));
    int steps = (int) Math.min(MAX_STEPS, MIN_STEPS + STEPS_PER_DECAY * speed * years);
    double[] y = solve(new Equations(law), years / steps, steps);
    return IntStream.range(0, 3)
        .mapToObj(
            n ->
                new CumulantLoading(
                    law.variance().inflow() * y[6 + n],
                    law.intensity().inflow() * y[9 + n],
                    y[n],
                    y[3 + n]))
        .toList();
  }

  /** The classical Runge-Kutta rule. Fixed steps keep the result smooth in the parameters. */
  private static double[] solve(Equations equations, double step, int steps) {
    double[] stageOffsets = {0, step / 2, step / 2, step};
    double[] stageWeights = {step / 6, step / 3, step / 3, step / 6};
    double[] y = new double[UNKNOWNS];
    double[] start = new double[UNKNOWNS];
    double[] trial = new double[UNKNOWNS];
    double[] slope = new double[UNKNOWNS];
    for (int s = 0; s < steps; s++) {
      System.arraycopy(y, 0, start, 0, UNKNOWNS);
      for (int stage = 0; stage < stageOffsets.length; stage++) {
        for (int i = 0; i < UNKNOWNS; i++) {
          trial[i] = start[i] + stageOffsets[stage] * slope[i];
        }
        equations.slopes(trial, slope);
        for (int i = 0; i < UNKNOWNS; i++) {
          y[i] += stageWeights[stage] * slope[i];
        }
      }
    }
    return y;
  }

  /**
   * The paper's Riccati equations 16 and 17, differentiated at zero up to three times. Bn and Cn
   * are the n-th cumulant's loadings on the variance and the intensity. The intensity's diffusion
   * term, which the paper drops, is kept.
   */
  private record Equations(SelfExcitingLaw law, double convexity, double second, double third) {
    Equations(SelfExcitingLaw law) {
      this(law, law.convexity(), law.jumpMoment(2), law.jumpMoment(3));
    }

    void slopes(double[] y, double[] out) {
      double sigma = law.variance().volatility();
      double leverage = law.correlation() * sigma;
      double speed = law.variance().speed();
      out[0] = -speed * y[0] - 0.5;
      out[1] = -speed * y[1] + 1 + y[0] * (2 * leverage + sigma * sigma * y[0]);
      out[2] = -speed * y[2] + 3 * y[1] * (leverage + sigma * sigma * y[0]);

      double w = law.feedback();
      double down = law.downSize();
      double rise = law.excitation() * y[3];
      double h =
          2 * w * law.excitation() + law.intensity().volatility() * law.intensity().volatility();
      out[3] = -law.effectiveSpeed() * y[3] - convexity;
      out[4] = -law.effectiveSpeed() * y[4] + second + y[3] * (h * y[3] - 2 * w * down);
      out[5] =
          -law.effectiveSpeed() * y[5]
              + third
              + 3 * y[4] * (h * y[3] - w * down)
              + 6 * w * y[3] * (down * down - down * rise + rise * rise);
      System.arraycopy(y, 0, out, 6, 6);
    }
  }
}
