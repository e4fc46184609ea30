package io.vrpmon.internal.model.inference.paths;

import java.util.Arrays;

/**
 * A Gauss-Newton expansion of one session's log density in the logarithms of up to two factors,
 * before the session (coordinates 0 and 1) and after it (2 and 3). It only shapes proposals, so an
 * error in it costs efficiency and never accuracy.
 */
public final class Expansion {
  /** The coordinate of the first factor after the session. */
  public static final int AFTER = 2;

  private static final int SIZE = 4;

  private final double[] gradient = new double[SIZE];
  private final double[] precision = new double[SIZE * SIZE];

  public void clear() {
    Arrays.fill(gradient, 0);
    Arrays.fill(precision, 0);
  }

  /**
   * Adds {@code weight} times the log density of a standard normal residual that depends on one
   * factor. {@code before} and {@code after} are its slopes in that factor's logarithm.
   */
  public void add(int factor, double weight, double residual, double before, double after) {
    int afterIndex = AFTER + factor;
    gradient[factor] -= weight * residual * before;
    gradient[afterIndex] -= weight * residual * after;
    precision[factor * SIZE + factor] += weight * before * before;
    precision[afterIndex * SIZE + factor] += weight * after * before;
    precision[afterIndex * SIZE + afterIndex] += weight * after * after;
  }

  /** Adds a standard normal residual with its slope along each of the four coordinates. */
  public void add(double residual, double[] slopes) {
    for (int i = 0; i < SIZE; i++) {
      gradient[i] -= residual * slopes[i];
      for (int j = 0; j <= i; j++) {
        precision[i * SIZE + j] += slopes[i] * slopes[j];
      }
    }
  }

  /** Adds a term that is linear in one coordinate. */
  public void addSlope(int coordinate, double slope) {
    gradient[coordinate] += slope;
  }

  /**
   * Adds the curvature that comes from working in logarithms. Call it after adding the residuals
   * that are linear in the factors themselves: where those pull a factor towards zero, Newton's
   * steps overshoot without it.
   */
  public void addLogCurvature() {
    for (int i = AFTER; i < SIZE; i++) {
      precision[i * SIZE + i] += Math.max(0, -gradient[i]);
    }
  }

  public double gradient(int coordinate) {
    return gradient[coordinate];
  }

  /** An entry of the precision's lower triangle, so the column must not exceed the row. */
  public double precision(int row, int column) {
    return precision[row * SIZE + column];
  }
}
