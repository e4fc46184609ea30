package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;

/**
 * How finely the filter keeps its mixture.
 *
 * @param limit the largest number of particles, M
 * @param cellsPerSd cells of the merging grid in one standard deviation of the intensity
 * @param threshold particles lighter than this are resampled even when there is room for them
 * @param nodes the means of a unit exponential in bins of equal probability, less one
 * @param nodeVariance the variance between the nodes
 */
record Resolution(
    int limit, double cellsPerSd, double threshold, double[] nodes, double nodeVariance) {
  /**
   * The threshold is the limit to this power, 4e-15 for 64. Real markets fit the model so loosely
   * that a history with odds of one in a billion can be the likeliest a month later.
   */
  private static final double THRESHOLD_POWER = -8;

  static Resolution of(int limit, int jumpNodes) {
    double[] nodes = JumpNodes.binMeans(jumpNodes);
    double squares = 0;
    for (int j = 0; j < jumpNodes; j++) {
      nodes[j] -= 1;
      squares += nodes[j] * nodes[j];
    }
    double threshold = PortableMath.pow(limit, THRESHOLD_POWER);
    return new Resolution(limit, Math.sqrt(limit) / 4, threshold, nodes, squares / jumpNodes);
  }

  /** The most cells in a step: both branches of every particle, and room to split jumps. */
  int capacity() {
    return 4 * limit + nodes.length;
  }
}
