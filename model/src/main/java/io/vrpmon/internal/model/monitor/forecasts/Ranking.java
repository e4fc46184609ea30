package io.vrpmon.internal.model.monitor.forecasts;

import java.util.Arrays;

/** Sorts by counting, which is several times as fast as comparing for a forecast's sizes. */
final class Ranking {
  /** A bucket of at most this many is finished by insertion. */
  private static final int SMALL = 16;

  private Ranking() {}

  /** The places of the first {@code count} finite values, from the least value to the greatest. */
  static int[] ascending(double[] values, int count) {
    int[] order = new int[count];
    Arrays.setAll(order, i -> i);
    spread(values, order, 0, count);
    for (int i = 1; i < count; i++) {
      int moving = order[i];
      int at = i;
      for (; at > 0 && values[order[at - 1]] > values[moving]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = moving;
    }
    return order;
  }

  /** Deals a range into buckets of equal width, and each crowded bucket again. */
  private static void spread(double[] values, int[] order, int from, int to) {
    int[] places = Arrays.copyOfRange(order, from, to);
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int place : places) {
      low = values[place] < low ? values[place] : low;
      high = values[place] > high ? values[place] : high;
    }
    double scale = (places.length - 1) / (high - low);
    if (!(scale > 0 && scale < Double.POSITIVE_INFINITY)) {
      return;
    }
    int[] ends = new int[places.length + 1];
    for (int place : places) {
      ends[(int) ((values[place] - low) * scale) + 1]++;
    }
    for (int bucket = 1; bucket < ends.length; bucket++) {
      ends[bucket] += ends[bucket - 1];
    }
    for (int place : places) {
      order[from + ends[(int) ((values[place] - low) * scale)]++] = place;
    }
    for (int bucket = 0, start = 0; bucket < places.length; start = ends[bucket++]) {
      if (ends[bucket] - start > SMALL) {
        spread(values, order, from + start, from + ends[bucket]);
      }
    }
  }
}
