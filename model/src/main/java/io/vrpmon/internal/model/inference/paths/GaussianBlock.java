package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;

/**
 * A normal approximation to the factors' logarithms over a run of sessions, given the states on
 * either side. Its precision is banded, so fitting it and drawing from it take linear time: this is
 * forward filtering and backward sampling, as a Cholesky factorisation. Reusable, by one thread.
 */
public final class GaussianBlock {
  /** No Newton step moves a logarithm further. */
  private static final double MAX_STEP = 1;

  private final int factors;
  private final int width;
  private final Expansion expansion = new Expansion();

  /** Row i of the Cholesky root: its entry for column i - k is at i * width + k. */
  private final double[] root;

  private final double[] origin;
  private final double[] step;
  private int size;

  public GaussianBlock(int factors, int sessions) {
    this.factors = factors;
    width = 2 * factors;
    root = new double[sessions * factors * width];
    origin = new double[sessions * factors];
    step = new double[sessions * factors];
  }

  /**
   * Expands about the states that close sessions {@code from} to {@code to - 1}.
   *
   * @return the exact log density of every session that touches them
   */
  public double fit(LatentPath path, int from, int to) {
    double[][] states = path.states();
    size = (to - from) * factors;
    Arrays.fill(root, 0, size * width, 0);
    Arrays.fill(step, 0, size, 0);
    double sum = 0;
    for (int t = from; t <= to && t < path.length(); t++) {
      sum += path.session(t).logDensity(states[t], states[t + 1], expansion);
      gather((t - from - 1) * factors);
    }
    for (int i = 0; i < size; i++) {
      origin[i] = PortableMath.log(states[from + 1 + i / factors][i % factors]);
    }
    factorise();
    solveUpper(step);
    for (int i = 0; i < size; i++) {
      step[i] = Math.max(-MAX_STEP, Math.min(MAX_STEP, step[i]));
    }
    return sum;
  }

  /** Adds the expansion, whose earlier state begins at {@code offset}, where it falls inside. */
  private void gather(int offset) {
    for (int a = Math.max(0, -offset); a < width && offset + a < size; a++) {
      step[offset + a] += expansion.gradient(coordinate(a));
      for (int b = Math.max(0, -offset); b <= a; b++) {
        root[(offset + a) * width + a - b] += expansion.precision(coordinate(a), coordinate(b));
      }
    }
  }

  private int coordinate(int index) {
    return index < factors ? index : Expansion.AFTER + index - factors;
  }

  /** Turns the precision into its root L, and the gradient g into the solution of L x = g. */
  private void factorise() {
    for (int i = 0; i < size; i++) {
      int first = Math.max(0, i - width + 1);
      for (int j = first; j <= i; j++) {
        double sum = root[i * width + i - j];
        for (int k = first; k < j; k++) {
          sum -= root[i * width + i - k] * root[j * width + j - k];
        }
        root[i * width + i - j] = j == i ? Math.sqrt(sum) : sum / root[j * width];
        step[i] = j == i ? step[i] / root[i * width] : step[i] - root[i * width + i - j] * step[j];
      }
    }
  }

  private void solveUpper(double[] vector) {
    for (int i = size - 1; i >= 0; i--) {
      for (int j = i + 1; j < size && j < i + width; j++) {
        vector[i] -= root[j * width + j - i] * vector[j];
      }
      vector[i] /= root[i * width];
    }
  }

  /** Logarithms in the block. */
  public int size() {
    return size;
  }

  /** Half the log determinant of the precision. */
  public double logScale() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += PortableMath.log(root[i * width]);
    }
    return sum;
  }

  /**
   * Sets the states' factors to those that lie the given standardised distances from a centre.
   *
   * @param pull how much of the Newton step the centre takes: 1 for the approximation's mean
   * @return false if a factor had to be kept from falling under its floor
   */
  public boolean place(double[] distances, double pull, double[][] states, int from) {
    double[] moves = distances.clone();
    solveUpper(moves);
    boolean inside = true;
    for (int i = 0; i < size; i++) {
      double value = PortableMath.exp(origin[i] + pull * step[i] + moves[i]);
      inside &= value >= LogNormalStep.FLOOR;
      states[from + 1 + i / factors][i % factors] =
          value >= LogNormalStep.FLOOR ? value : LogNormalStep.FLOOR;
    }
    return inside;
  }

  /** The inverse of {@link #place}. */
  public double[] distances(double pull, double[][] states, int from) {
    double[] distances = new double[size];
    for (int j = 0; j < size; j++) {
      double move =
          PortableMath.log(states[from + 1 + j / factors][j % factors])
              - origin[j]
              - pull * step[j];
      for (int i = Math.max(0, j - width + 1); i <= j; i++) {
        distances[i] += root[j * width + j - i] * move;
      }
    }
    return distances;
  }
}
