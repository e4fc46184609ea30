package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.TruncatedNormal;
import java.util.Arrays;

/**
 * A Gaussian in V and alpha before a session (entries 0 and 1) and after it (2 and 3), with the
 * Kalman update. Its mean may also move with a unit exponential Y, the size of a variance jump. The
 * observations then weigh Y by exp(linear Y - precision Y^2 / 2).
 */
final class TwoDayGaussian {
  static final int SIZE = 4;

  /** An observation's row holds its four slopes, and then its value. */
  static final int VALUE = SIZE;

  final double[] mean = new double[SIZE];
  final double[] covariance = new double[SIZE * SIZE];

  /** How far the mean moves for each unit of Y. */
  final double[] response = new double[SIZE];

  private final double[] gain = new double[SIZE];
  private double squares;
  private double determinant;
  private double linear;
  private double precision;

  /** Starts from two factors, which each step by a slope and an independent shock. */
  void start(Factors before, double[] next, double[] slopes, double[] shockVariances) {
    mean[0] = before.v;
    mean[1] = before.alpha;
    mean[2] = next[0];
    mean[3] = next[1];
    for (int i = 0; i < SIZE; i++) {
      for (int j = 0; j < SIZE; j++) {
        int sum = i % 2 + j % 2;
        covariance[i * SIZE + j] =
            (sum == 0 ? before.vv : sum == 1 ? before.va : before.aa)
                * (i < 2 ? 1 : slopes[i - 2])
                * (j < 2 ? 1 : slopes[j - 2]);
      }
    }
    covariance[2 * SIZE + 2] += shockVariances[0];
    covariance[3 * SIZE + 3] += shockVariances[1];
    Arrays.fill(response, 0);
    squares = 0;
    determinant = 1;
    linear = -1;
    precision = 0;
  }

  /** Observes that the row's value is its slopes times the state, plus onJump Y and unit noise. */
  void observe(double[] row, double onJump) {
    double variance = 1;
    double error = row[VALUE];
    double loading = onJump;
    for (int i = 0; i < SIZE; i++) {
      int at = i * SIZE;
      gain[i] =
          covariance[at] * row[0]
              + covariance[at + 1] * row[1]
              + (covariance[at + 2] * row[2] + covariance[at + 3] * row[3]);
      variance += row[i] * gain[i];
      error -= row[i] * mean[i];
      loading += row[i] * response[i];
    }
    double inverse = 1 / variance;
    for (int i = 0; i < SIZE; i++) {
      double share = gain[i] * inverse;
      mean[i] += share * error;
      response[i] -= share * loading;
      for (int j = 0; j < SIZE; j++) {
        covariance[i * SIZE + j] -= share * gain[j];
      }
    }
    squares += error * error * inverse;
    determinant *= variance;
    linear += error * loading * inverse;
    precision += loading * loading * inverse;
  }

  /** The log density of the observations at Y = 0, but for their normal constants. */
  double logDensity() {
    return -0.5 * (squares + PortableMath.log(determinant));
  }

  /** Integrates Y out of the closing factors, and returns what it adds to the log density. */
  double integrateJump() {
    double sd = 1 / Math.sqrt(Math.max(precision, 1e-4));
    double z = linear * sd;
    double logInverseHazard = TruncatedNormal.logCdf(z) + 0.5 * z * z + StandardNormal.LOG_SQRT_2PI;
    double hazard = PortableMath.exp(-logInverseHazard);
    double variance = sd * sd * (1 - hazard * (hazard + z));
    for (int i = 2; i < SIZE; i++) {
      mean[i] += response[i] * sd * (z + hazard);
      for (int j = 2; j < SIZE; j++) {
        covariance[i * SIZE + j] += response[i] * response[j] * variance;
      }
    }
    return logInverseHazard + PortableMath.log(sd);
  }

  /** The means and covariance of V and alpha at one time. */
  record Factors(double v, double alpha, double vv, double va, double aa) {}

  Factors after() {
    return new Factors(
        mean[2],
        mean[3],
        covariance[2 * SIZE + 2],
        covariance[2 * SIZE + 3],
        covariance[3 * SIZE + 3]);
  }
}
