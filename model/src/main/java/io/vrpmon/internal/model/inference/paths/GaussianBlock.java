package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;

/**
 * A normal approximation to the factors' logarithms over a run of sessions, given the states on
 * either side. Its precision matrix is banded, so fitting it and drawing from it take linear time:
 * this is forward filtering and backward sampling, written as a Cholesky factorisation. One thread
 * may reuse an instance.
 */
public final class GaussianBlock {
  /** A Newton step moves no logarithm by more than this. */
  private static final double MAX_STEP = 1;

  private final int factors;
  private final int width;
  private final Expansion expansion = new Expansion();

  /**
   * The band of the precision's Cholesky factor. The entry of row i and column i - k is at i *
   * width + k.
   */
  private final double[] cholesky;

  private final double[] expansionPoint;
  private final double[] step;
  private int size;

  public GaussianBlock(int factors, int sessions) {
    this.factors = factors;
    width = 2 * factors;
    cholesky = new double[sessions * factors * width];
    expansionPoint = new double[sessions * factors];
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
    Arrays.fill(cholesky, 0, size * width, 0);
    Arrays.fill(step, 0, size, 0);
    double sum = 0;
    for (int t = from; t <= to && t < path.length(); t++) {
      sum += path.session(t).logDensity(states[t], states[t + 1], expansion);
      gather((t - from - 1) * factors);
    }
    for (int i = 0; i < size; i++) {
      expansionPoint[i] = PortableMath.log(states[from + 1 + i / factors][i % factors]);
    }
    factorise();
    solveUpper(step);
    for (int i = 0; i < size; i++) {
      step[i] = Math.max(-MAX_STEP, Math.min(MAX_STEP, step[i]));
    }
    return sum;
  }

  /**
   * Adds the parts of a session's expansion that fall inside the block. The state before that
   * session begins at {@code offset}.
   */
  private void gather(int offset) {
    for (int a = Math.max(0, -offset); a < width && offset + a < size; a++) {
      step[offset + a] += expansion.gradient(coordinate(a));
      for (int b = Math.max(0, -offset); b <= a; b++) {
        cholesky[(offset + a) * width + a - b] += expansion.precision(coordinate(a), coordinate(b));
      }
    }
  }

  private int coordinate(int index) {
    return index < factors ? index : Expansion.AFTER + index - factors;
  }

  /**
   * Turns the precision into its Cholesky factor L, and the gradient g into the solution of L x =
   * g.
   */
  private void factorise() {
    for (int i = 0; i < size; i++) {
      int first = Math.max(0, i - width + 1);
      for (int j = first; j <= i; j++) {
        double sum = cholesky[i * width + i - j];
        for (int k = first; k < j; k++) {
          sum -= cholesky[i * width + i - k] * cholesky[j * width + j - k];
        }
        cholesky[i * width + i - j] = j == i ? Math.sqrt(sum) : sum / cholesky[j * width];
        step[i] =
            j == i
                ? step[i] / cholesky[i * width]
                : step[i] - cholesky[i * width + i - j] * step[j];
      }
    }
  }

  private void solveUpper(double[] vector) {
    for (int i = size - 1; i >= 0; i--) {
      for (int j = i + 1; j < size && j < i + width; j++) {
        vector[i] -= cholesky[j * width + j - i] * vector[j];
      }
      vector[i] /= cholesky[i * width];
    }
  }

  /** The number of logarithms in the block: its sessions times its factors. */
  public int size() {
    return size;
  }

  /** Half the log determinant of the precision. */
  public double logScale() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += PortableMath.log(cholesky[i * width]);
    }
    return sum;
  }

  /**
   * Sets the states' factors to those that lie the given standardised distances from a centre.
   *
   * @param stepShare how much of the Newton step the centre takes: 1 for the approximation's mean
   * @return false if a factor had to be kept from falling under its floor
   */
  public boolean place(double[] distances, double stepShare, double[][] states, int from) {
    double[] moves = distances.clone();
    solveUpper(moves);
    boolean inside = true;
    for (int i = 0; i < size; i++) {
      double value = PortableMath.exp(expansionPoint[i] + stepShare * step[i] + moves[i]);
      inside &= value >= LogNormalStep.FLOOR;
      states[from + 1 + i / factors][i % factors] =
          value >= LogNormalStep.FLOOR ? value : LogNormalStep.FLOOR;
    }
    return inside;
  }

  /** The inverse of {@link #place}. */
  public double[] distances(double stepShare, double[][] states, int from) {
    double[] distances = new double[size];
    for (int j = 0; j < size; j++) {
      double move =
          PortableMath.log(states[from + 1 + j / factors][j % factors])
              - expansionPoint[j]
              - stepShare * step[j];
      for (int i = Math.max(0, j - width + 1); i <= j; i++) {
        distances[i] += cholesky[j * width + j - i] * move;
      }
    }
    return distances;
  }
}
