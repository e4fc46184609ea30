package io.vrpmon.internal.model.monitor.outputs;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Ranks a premium among all earlier ones, in volatility points. It keeps counts in bins, and so
 * stays about a kilobyte however long the history is. Bins are a hundredth of a point wide near
 * zero and 2% of the premium far from it, and a rank is interpolated inside its bin.
 */
public final class PremiumRanks {
  /** With fewer earlier premia there is no percentile. */
  public static final int MIN_HISTORY = 21;

  private static final double LINEAR_POINTS = 0.5;
  private static final double BINS_PER_LOG = 50;
  private static final double MAX_POINTS = 1000;

  /** The counts of the bins from {@link #first} on. */
  private int[] counts = {};

  private int first;
  private int total;

  public void add(double points) {
    int bin = (int) Math.floor(position(points));
    if (total == 0) {
      first = bin;
    }
    if (bin < first) {
      int[] wider = new int[counts.length + first - bin];
      System.arraycopy(counts, 0, wider, first - bin, counts.length);
      counts = wider;
      first = bin;
    } else if (bin - first >= counts.length) {
      counts = Arrays.copyOf(counts, bin - first + 1);
    }
    counts[bin - first]++;
    total++;
  }

  public int size() {
    return total;
  }

  /** The share of earlier premia below this one, from 0 to 100; NaN while they are too few. */
  public double percentile(double points) {
    if (total < MIN_HISTORY) {
      return Double.NaN;
    }
    double reach = position(points) - first;
    double below = 0;
    for (int i = 0; i < counts.length && i < reach; i++) {
      below += counts[i] * Math.min(1, reach - i);
    }
    return 100 * below / total;
  }

  private static double position(double points) {
    double size = Math.min(Math.abs(points), MAX_POINTS);
    return Math.signum(points) * BINS_PER_LOG * PortableMath.log(1 + size / LINEAR_POINTS);
  }

  /** A count takes two bytes, which is enough for the sessions of a state's forty years. */
  public void save(StateWriter out) {
    ByteBuffer packed = ByteBuffer.allocate(Character.BYTES * counts.length);
    Arrays.stream(counts).forEach(count -> packed.putChar((char) count));
    out.writeInt(first).writeBytes(packed.array());
  }

  public static PremiumRanks restore(StateReader in) {
    PremiumRanks ranks = new PremiumRanks();
    ranks.first = in.readInt();
    ranks.counts = ByteBuffer.wrap(in.readBytes()).asCharBuffer().chars().toArray();
    ranks.total = Arrays.stream(ranks.counts).sum();
    return ranks;
  }
}
