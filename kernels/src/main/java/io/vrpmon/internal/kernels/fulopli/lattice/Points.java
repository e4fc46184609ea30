package io.vrpmon.internal.kernels.fulopli.lattice;

import java.util.Arrays;

/**
 * Weighted states. Neighbours with one intensity form a column, and share that intensity's step.
 */
final class Points {
  double[] v = new double[0];
  double[] l = new double[0];
  double[] weight = new double[0];
  int size;

  void add(double variance, double intensity, double mass) {
    if (size == v.length) {
      v = Arrays.copyOf(v, 2 * size + 64);
      l = Arrays.copyOf(l, v.length);
      weight = Arrays.copyOf(weight, v.length);
    }
    v[size] = variance;
    l[size] = intensity;
    weight[size++] = mass;
  }

  /** The index of each column's first point, and then the number of points. */
  int[] columnStarts() {
    int[] starts = new int[size + 1];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (i == 0 || l[i] != l[i - 1]) {
        starts[count++] = i;
      }
    }
    starts[count] = size;
    return Arrays.copyOf(starts, count + 1);
  }

  double mean(double[] values) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += weight[i] * values[i];
    }
    return sum;
  }
}
