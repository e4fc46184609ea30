package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;

/**
 * Points that stand for an exponential jump size: its means in bins of equal probability. Unlike
 * the quantiles in equation 26 of Fulop and Li (2015), they average to the true mean.
 */
public final class JumpNodes {
  private JumpNodes() {}

  /** The means of a unit exponential in this many bins, in ascending order. */
  public static double[] binMeans(int bins) {
    double[] nodes = new double[bins];
    Arrays.setAll(nodes, j -> bins * (topBins(bins - j, bins) - topBins(bins - j - 1, bins)));
    return nodes;
  }

  /** The part of the mean that the top bins contribute. */
  private static double topBins(int top, int bins) {
    double mass = (double) top / bins;
    return top == 0 ? 0 : mass * (1 - PortableMath.log(mass));
  }
}
