package io.vrpmon.internal.model.inference.processes;

import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Expectations of a state whose drift is linear, dE[x]/dt = M E[x]; a constant term is a last entry
 * fixed at 1. Series and doubling need no division by a speed, so equal, zero and negative speeds
 * are exact to rounding.
 *
 * @param terminal E[x(t)] is this matrix times x(0)
 * @param average the mean of E[x] over the horizon is this matrix times x(0)
 */
public record LinearDrift(double[][] terminal, double[][] average) {
  private static final double SERIES_NORM = 0.25;
  private static final int SERIES_TERMS = 13;

  public static LinearDrift over(double[][] drift, double years) {
    RealMatrix scaled = MatrixUtils.createRealMatrix(drift).scalarMultiply(years);
    int doublings = Math.max(0, Math.getExponent(scaled.getNorm1() / SERIES_NORM) + 1);
    scaled = scaled.scalarMultiply(Math.scalb(1.0, -doublings));
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(drift.length);
    RealMatrix average = identity;
    for (int n = SERIES_TERMS; n > 1; n--) {
      average = identity.add(scaled.multiply(average).scalarMultiply(1.0 / n));
    }
    RealMatrix terminal = identity.add(scaled.multiply(average));
    for (int i = 0; i < doublings; i++) {
      average = average.add(terminal.multiply(average)).scalarMultiply(0.5);
      terminal = terminal.multiply(terminal);
    }
    return new LinearDrift(terminal.getData(), average.getData());
  }

  /**
   * Computes (1 - exp(-x)) / x, which is 1 at 0. Where x is a factor's speed times a horizon, this
   * is the weight of today's value in the factor's expected average over that horizon.
   */
  public static double averageDecay(double x) {
    return x == 0 ? 1 : -StrictMath.expm1(-x) / x;
  }
}
