package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.Units;
import java.util.stream.DoubleStream;

/**
 * Takes in a return, which is the session's standard deviation times a shock. Given the session's
 * log variance the shock is known, so the posterior of the two lies on a curve, and Gauss-Hermite
 * quadrature about its mode gives their moments. A linearised update would be biased towards low
 * variance.
 */
final class ReturnUpdate {
  /** The five-point rule for a standard normal. */
  private static final double[] NODES = {
    -2.8569700138728056, -1.355626179974266, 0, 1.355626179974266, 2.8569700138728056
  };

  private static final double[] LOG_NODE_WEIGHTS =
      DoubleStream.of(
              0.011257411327720691,
              0.2220759220056126,
              8.0 / 15,
              0.2220759220056126,
              0.011257411327720691)
          .map(PortableMath::log)
          .toArray();
  private static final int MAX_NEWTON_STEPS = 40;

  /**
   * Newton's method converges quadratically, so what remains after a step this small is far smaller
   * still.
   */
  private static final double LAST_STEP = 1e-3;

  private ReturnUpdate() {}

  /** Updates the branch and returns the log density of the return. */
  static double weigh(Gaussian branch, double logReturn) {
    double logVariance = branch.mean[Slot.SESSION];
    double priorVariance = branch.covariance(Slot.SESSION, Slot.SESSION);
    double slope = branch.covariance(Slot.SESSION, Slot.SHOCK) / priorVariance;
    double shockVariance =
        branch.covariance(Slot.SHOCK, Slot.SHOCK) - slope * slope * priorVariance;
    double shockMean = branch.mean[Slot.SHOCK];
    double centralShock = logReturn * PortableMath.exp(-logVariance / 2) / Math.sqrt(Units.SESSION);
    double mode = 0;
    double curvature = 1 / priorVariance;
    double step = 1;
    for (int i = 0; i < MAX_NEWTON_STEPS && Math.abs(step) > LAST_STEP; i++) {
      double shock = centralShock * PortableMath.exp(-mode / 2);
      double error = shock - shockMean - slope * mode;
      double fall = shock / 2 + slope;
      curvature =
          1 / priorVariance + (fall * fall + Math.max(0, error * shock / 4)) / shockVariance;
      step = (error * fall / shockVariance - mode / priorVariance - 0.5) / curvature;
      mode += step;
    }
    double[][] points = new double[2][NODES.length];
    double[] weights = new double[NODES.length];
    for (int k = 0; k < NODES.length; k++) {
      double shift = mode + NODES[k] / Math.sqrt(curvature);
      points[0][k] = logVariance + shift;
      points[1][k] = centralShock * PortableMath.exp(-shift / 2);
      double error = points[1][k] - shockMean - slope * shift;
      weights[k] =
          LOG_NODE_WEIGHTS[k]
              + (NODES[k] * NODES[k]
                      - shift * shift / priorVariance
                      - error * error / shockVariance
                      - points[0][k])
                  / 2;
    }
    double logMass = Weights.normaliseLogs(weights, weights.length);
    matchMoments(branch, points, weights);
    return logMass
        - PortableMath.log(curvature * priorVariance * shockVariance * Units.SESSION) / 2
        - StandardNormal.LOG_SQRT_2PI;
  }

  private static void matchMoments(Gaussian branch, double[][] points, double[] weights) {
    double[] mean = new double[2];
    double[][] covariance = new double[2][2];
    for (int i = 0; i < 2; i++) {
      for (int k = 0; k < weights.length; k++) {
        mean[i] += weights[k] * points[i][k];
      }
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < weights.length; k++) {
          covariance[j][i] += weights[k] * (points[i][k] - mean[i]) * (points[j][k] - mean[j]);
        }
      }
    }
    branch.match(Slot.SESSION, Slot.SHOCK, mean, covariance);
  }
}
