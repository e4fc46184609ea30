package io.vrpmon.internal.model.inference.families.martin;

import io.vrpmon.internal.model.core.InvalidInputException;

/**
 * The observation-driven premium parameter (equation 30), written in gaps from its long-run value:
 * gap(t) = alpha_1 gap(t-1) + delta observedGap(t-1). It depends on the data alone.
 *
 * @param longRun lambda, which is alpha_0 / (1 - alpha_1 - delta)
 * @param memory alpha_1
 * @param response delta
 * @param lowestGap the gap at which variance would stop reverting under Q
 */
record PremiumProcess(double longRun, double memory, double response, double lowestGap) {
  static final int GAP = 1;
  static final int OBSERVED_GAP = 2;
  static final int RECENT_VARIANCE = 3;

  /** The exponential average whose mean age is that of the paper's 22-day average. */
  private static final double RECENT_WEIGHT = 2.0 / 23;

  PremiumProcess {
    if (!(memory + response < 1)) {
      throw new InvalidInputException("alpha_1 + delta must be below 1");
    }
  }

  double at(double[] state) {
    return longRun + state[GAP];
  }

  /** The parameter in force in the session after this state. */
  double next(double[] state) {
    return longRun + nextGap(state);
  }

  private double nextGap(double[] state) {
    return Math.max(lowestGap, memory * state[GAP] + response * state[OBSERVED_GAP]);
  }

  /**
   * Carries the process over a session. The two states may be one array.
   *
   * @param realized on the close-to-close scale; NaN if missing, as may be the implied variance
   */
  void carry(
      double[] before, double[] after, double realized, double implied, ObservedPremium observed) {
    double gap = nextGap(before);
    double recent = before[RECENT_VARIANCE];
    if (!Double.isNaN(realized)) {
      recent += RECENT_WEIGHT * (realized - recent);
    }
    after[GAP] = gap;
    after[RECENT_VARIANCE] = recent;
    after[OBSERVED_GAP] =
        Double.isNaN(realized + implied) ? gap : observed.step(recent, recent - implied);
  }
}
