package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Simulated futures so far, with a row for each figure and in it one number for each path. Sums are
 * over a path's sessions, of annualised figures.
 */
final class PathRows {
  /** The probability that a path stands for. Only ratios of weights matter. */
  final double[] weight;

  /** The independent simulation that a path began in. */
  final double[] replicate;

  final double[] logReturn;
  final double[] squaredReturns;
  final double[] quadraticVariation;
  final double[] realizedVariance;

  /** Which of the paths at the last horizon that {@link VariancePaths} noted a path comes from. */
  final double[] ancestor;

  final double[][] states;
  int size;

  private final int capacity;
  private final List<double[]> all = new ArrayList<>();

  PathRows(int entries, int capacity) {
    this.capacity = capacity;
    weight = newRow();
    replicate = newRow();
    logReturn = newRow();
    squaredReturns = newRow();
    quadraticVariation = newRow();
    realizedVariance = newRow();
    ancestor = newRow();
    states = new double[entries][];
    Arrays.setAll(states, entry -> newRow());
  }

  private double[] newRow() {
    double[] row = Rows.row(capacity);
    all.add(row);
    return row;
  }

  /** Holds the first {@code count} of the chosen paths of another set. */
  void select(PathRows from, int[] chosen, int count) {
    size = count;
    for (int row = 0; row < all.size(); row++) {
      double[] source = from.all.get(row);
      double[] target = all.get(row);
      for (int i = 0; i < count; i++) {
        target[i] = source[chosen[i]];
      }
    }
  }

  void append(PathRows more) {
    for (int row = 0; row < all.size(); row++) {
      System.arraycopy(more.all.get(row), 0, all.get(row), size, more.size);
    }
    size += more.size;
  }

  /** A copy of one path's state. */
  double[] state(int path) {
    double[] state = new double[states.length];
    for (int entry = 0; entry < state.length; entry++) {
      state[entry] = states[entry][path];
    }
    return state;
  }
}
