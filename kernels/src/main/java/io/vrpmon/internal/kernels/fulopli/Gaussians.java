package io.vrpmon.internal.kernels.fulopli;

/**
 * Weighted Gaussians in the variance and the intensity, with one array for each moment: the means v
 * and l, and the covariance matrix pvv, pvl, pll.
 */
final class Gaussians {
  /** Room past the end, so that a loop may finish on a whole vector of any width. */
  static final int SLACK = 32;

  final double[] weight;
  final double[] v;
  final double[] l;
  final double[] pvv;
  final double[] pvl;
  final double[] pll;
  int size;

  Gaussians(int capacity) {
    weight = new double[capacity + SLACK];
    v = new double[capacity + SLACK];
    l = new double[capacity + SLACK];
    pvv = new double[capacity + SLACK];
    pvl = new double[capacity + SLACK];
    pll = new double[capacity + SLACK];
  }

  double[][] columns() {
    return new double[][] {weight, v, l, pvv, pvl, pll};
  }

  void clear(int i) {
    weight[i] = 0;
    v[i] = 0;
    l[i] = 0;
    pvv[i] = 0;
    pvl[i] = 0;
    pll[i] = 0;
  }

  int heaviest() {
    int best = 0;
    double maxWeight = weight[0];
    for (int i = 1; i < size; i++) {
      if (weight[i] > maxWeight) {
        maxWeight = weight[i];
        best = i;
      }
    }
    return best;
  }
}
