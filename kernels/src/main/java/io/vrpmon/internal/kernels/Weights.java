package io.vrpmon.internal.kernels;

import java.util.Arrays;

/** Arithmetic on importance weights. Sums run in index order, which fixes their bits. */
public final class Weights {
  private Weights() {}

  /**
   * Turns the first {@code count} log weights into weights that sum to 1, in place. A NaN counts as
   * no weight.
   *
   * @return the log of their former sum; negative infinity, with equal weights left behind, if none
   *     had any weight
   */
  public static double normaliseLogs(double[] weights, int count) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      if (weights[i] > largest) {
        largest = weights[i];
      }
    }
    if (!Double.isFinite(largest)) {
      Arrays.fill(weights, 0, count, 1.0 / count);
      return Double.NEGATIVE_INFINITY;
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      weights[i] = weights[i] <= largest ? PortableMath.exp(weights[i] - largest) : 0;
      sum += weights[i];
    }
    double scale = 1 / sum;
    for (int i = 0; i < count; i++) {
      weights[i] *= scale;
    }
    return largest + PortableMath.log(sum);
  }

  /** The effective sample size of the first {@code count} weights, which must sum to 1. */
  public static double effectiveSize(double[] weights, int count) {
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += weights[i] * weights[i];
    }
    return 1 / squares;
  }
}
