package io.vrpmon.internal.kernels.heston;

/**
 * The candidates for resampling, one for each particle on each branch, given the return. The branch
 * without a jump comes first, and within a branch they are in the particles' order.
 */
final class Candidates {
  /** The weight is scale times exp(exponent); the two are kept apart to save a logarithm. */
  final double[] exponent;

  final double[] scale;

  /**
   * {@link HestonKernel#exponentiate} leaves exp(exponent) here, and the step then turns it into
   * the running sum of the weights.
   */
  final double[] weight;

  /** The mean and standard deviation of the next variance. */
  final double[] mean;

  final double[] sd;

  Candidates(int size) {
    exponent = new double[size];
    scale = new double[size];
    weight = new double[size];
    mean = new double[size];
    sd = new double[size];
  }
}
