package io.vrpmon.internal.model.market.realized;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.Arrays;

/**
 * How the trading hours' variance is usually spread over them. It starts as the U shape of the
 * S&amp;P 500 and then follows the symbol's own completed sessions.
 */
final class IntradayPattern {
  /** The session is cut into this many equal parts, which in New York are half hours. */
  static final int PARTS = 13;

  /**
   * The latest session's weight is small, because its own shares are noisy and the pattern changes
   * slowly.
   */
  private static final double LEARNING_RATE = 1.0 / 60;

  /** Rounded mean shares of 5-minute squared index returns in 2019 and 2020. */
  private static final double[] U_SHAPE = {
    0.16, 0.11, 0.095, 0.075, 0.065, 0.055, 0.045, 0.045, 0.05, 0.05, 0.055, 0.07, 0.125
  };

  private final double[] shares;

  IntradayPattern() {
    this(U_SHAPE.clone());
  }

  private IntradayPattern(double[] shares) {
    this.shares = shares;
  }

  /** Replaces the U shape, which is that of a market with a night, unless learning has begun. */
  void startFlat() {
    if (Arrays.equals(shares, U_SHAPE)) {
      Arrays.fill(shares, 1.0 / PARTS);
    }
  }

  /** The share of variance that falls in the given first fraction of the hours. */
  double share(double fraction) {
    if (fraction >= 1) {
      return 1;
    }
    double position = fraction * PARTS;
    double sum = 0;
    for (int part = 0; part < position; part++) {
      sum += shares[part] * Math.min(1, position - part);
    }
    return Math.min(1, sum);
  }

  void learn(double[] variances) {
    double total = 0;
    for (double variance : variances) {
      total += variance;
    }
    for (int part = 0; total > 0 && part < PARTS; part++) {
      // The pull towards a flat day keeps every share positive, also over a lunch break.
      shares[part] +=
          LEARNING_RATE * (0.98 * variances[part] / total + 0.02 / PARTS - shares[part]);
    }
  }

  void save(StateWriter out) {
    out.writeDoubles(shares);
  }

  static IntradayPattern restore(StateReader in) {
    return new IntradayPattern(in.readDoubles());
  }
}
