package io.vrpmon.internal.model.inference.families.martin;

import io.vrpmon.internal.model.core.InvalidInputException;

/**
 * The observation-driven premium parameter (equation 30), written in gaps from its long-run value:
 * gap(t) = alpha_1 gap(t-1) + delta observedGap(t-1). It depends on the data alone.
 *
 * @param longRun lambda, which is alpha_0 / (1 - alpha_1 - delta)
 * @param persistence alpha_1
 * @param response delta
 * @param minGap the gap at which variance would stop reverting under Q
 */
record PremiumProcess(double longRun, double persistence, double response, double minGap) {
  static final int GAP = 1;
  static final int OBSERVED_GAP = 2;
  static final int RECENT_VARIANCE = 3;

  /**
   * The paper averages realized variance over 22 days. An exponential average with this weight has
   * the same mean age.
   */
  private static final double RECENT_WEIGHT = 2.0 / 23;

  PremiumProcess {
    if (!(persistence + response < 1)) {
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
    return Math.max(minGap, persistence * state[GAP] + response * state[OBSERVED_GAP]);
  }

  /**
   * Moves the process over a session. The two states may be one array.
   *
   * @param realized the realized variance on the close-to-close scale; NaN if missing
   * @param implied the implied variance; NaN if missing
   */
  void advance(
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
