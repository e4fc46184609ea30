package io.vrpmon.internal.model.monitor.forecasts;

import java.util.Arrays;

/**
 * Draws the paths that go on from those that there are, worst first, by systematic resampling.
 * Paths near either end of the order may be split, and those in the middle thinned (Del Moral and
 * Garnier, 2005). The weights keep every probability unbiased, whatever the order.
 */
final class PathSelection {
  /** The shares of the paths that are given to the worst and to the best futures. */
  private static final double WORST_SHARE = 0.6;

  private static final double BEST_SHARE = 0.1;

  /** Paths get places in proportion to their weights. */
  static final double NO_TAIL = 0;

  private final int[] buckets;
  private final int[] starts;
  private final int[] order;
  private final int[] chosen;
  private final double[] efforts;
  private final double[] reached;

  PathSelection(int capacity) {
    buckets = new int[capacity];
    starts = new int[capacity + 2];
    order = new int[capacity];
    chosen = new int[capacity + 1];
    efforts = new double[capacity];
    reached = new double[capacity];
  }

  /**
   * Fills {@code to} with {@code count} paths.
   *
   * @param scores low for a path that looks bad
   * @param tail the probability at each end of the order that gets more than its share of places
   */
  void select(PathRows from, double[] scores, double tail, double uniform, int count, PathRows to) {
    int size = from.size;
    putInOrder(scores, size);
    double total = 0;
    for (int i = 0; i < size; i++) {
      total += from.weight[i];
    }
    double worse = 0;
    double sum = 0;
    for (int rank = 0; rank < size; rank++) {
      double weight = from.weight[order[rank]];
      double effort = tail == NO_TAIL ? 1 : effort((worse + weight / 2) / total, tail);
      efforts[order[rank]] = effort;
      worse += weight;
      sum += weight * effort;
      reached[rank] = sum;
    }
    // A place's parent is the number of ranks whose shares end at or before it.
    Arrays.fill(chosen, 0);
    double placesPerShare = count / sum;
    for (int rank = 0; rank < size - 1; rank++) {
      chosen[Math.min(count, (int) (reached[rank] * placesPerShare + uniform))]++;
    }
    for (int i = 0, rank = 0; i < count; i++) {
      rank += chosen[i];
      chosen[i] = order[rank];
    }
    to.select(from, chosen, count);
    for (int i = 0; i < count; i++) {
      to.weight[i] = 1 / (placesPerShare * efforts[chosen[i]]);
    }
  }

  /** Paths for each unit of probability, where this share of all paths looks worse. */
  private static double effort(double worse, double tail) {
    double low = (worse + tail) * (worse + tail);
    double high = (1 - worse + tail) * (1 - worse + tail);
    double ends = (WORST_SHARE * high + BEST_SHARE * low) / (low * high);
    return 1 - WORST_SHARE - BEST_SHARE + tail * (1 + tail) * ends;
  }

  /** Deals the paths into as many buckets of equal width, which orders them well enough. */
  private void putInOrder(double[] scores, int size) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      low = scores[i] < low ? scores[i] : low;
      high = scores[i] > high ? scores[i] : high;
    }
    // A score that is not finite gives NaN here, and so the first bucket.
    double scale = (size - 1) / (high - low);
    Arrays.fill(starts, 0, size + 2, 0);
    for (int i = 0; i < size; i++) {
      buckets[i] = Math.min(size, (int) ((scores[i] - low) * scale));
      starts[buckets[i] + 1]++;
    }
    for (int bucket = 1; bucket <= size; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    for (int i = 0; i < size; i++) {
      order[starts[buckets[i]]++] = i;
    }
  }
}
