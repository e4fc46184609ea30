package io.vrpmon.internal.model.core;

import java.util.Arrays;

/** Sample quantiles. Every method takes at least one value. */
public final class Quantiles {
  private Quantiles() {}

  /**
   * The value whose share of probability holds the given percentile, from ascending values. It
   * serves where the answer must be one of the values, or where some may be infinite. On the edge
   * between two it is the one nearer the middle, and for the median the upper one.
   */
  public static double orderStatistic(double[] sorted, int percent) {
    int fromEnd = (int) ((long) sorted.length * Math.min(percent, 100 - percent) / 100);
    return sorted[percent <= 50 ? fromEnd : sorted.length - 1 - fromEnd];
  }

  /** The middle value, or the mean of the middle two, of values in any order. */
  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /**
   * A quantile of ascending, weighted values. Each value stands at the middle of its share of
   * probability, with straight lines between them (Hazen's rule).
   *
   * @param middles for each value, the weight of those below it and half its own
   * @param rank the level times the total weight
   */
  public static double interpolated(double[] sorted, double[] middles, double rank) {
    int found = Arrays.binarySearch(middles, rank);
    int below = found >= 0 ? found : -found - 2;
    if (below < 0 || below == sorted.length - 1 || found >= 0) {
      return sorted[Math.max(0, below)];
    }
    double share = (rank - middles[below]) / (middles[below + 1] - middles[below]);
    return sorted[below] + share * (sorted[below + 1] - sorted[below]);
  }
}
