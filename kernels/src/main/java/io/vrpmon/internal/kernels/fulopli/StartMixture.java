package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Weights;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The law before the first session, in which the factors are independent and lognormal, as narrow
 * Gaussians. One wide Gaussian would be several log units off where the first quotes lie in a tail.
 */
public final class StartMixture {
  /** The variance of a factor's logarithm, at which its standard deviation is half its mean. */
  public static final double LOG_VARIANCE = PortableMath.log(1.25);

  /**
   * The Gaussians lie this many standard deviations of the logarithm apart, and are half as wide.
   */
  private static final double SPACING = 1.1;

  private static final int MAX_VARIANCES = 9;
  private static final int MAX_INTENSITIES = 15;

  private StartMixture() {}

  /**
   * At most this many particles for factors of mean 1, as {@link MixtureFilter#particles} has them.
   */
  static double[] ofUnitMeans(int limit) {
    // The intensity gets more of them, because the first quotes do not centre it.
    int count = Math.max(1, Math.min(MAX_VARIANCES, (int) Math.sqrt(0.6 * limit)));
    DoubleStream.Builder rows = DoubleStream.builder();
    for (double[] v : factor(count)) {
      for (double[] l : factor(Math.min(MAX_INTENSITIES, limit / count))) {
        rows.add(v[0] * l[0]).add(v[1]).add(l[1]).add(v[2]).add(0).add(l[2]);
      }
    }
    return rows.build().toArray();
  }

  /** The weight, mean and variance of each Gaussian. Together they have the lognormal's moments. */
  private static double[][] factor(int count) {
    double[] weights = new double[count];
    double[] means = new double[count];
    for (int i = 0; i < count; i++) {
      double z = SPACING * (i - (count - 1) / 2.0);
      weights[i] = -z * z / 2 / (1 - SPACING * SPACING / 4);
      means[i] = PortableMath.exp(Math.sqrt(LOG_VARIANCE) * z);
    }
    Weights.normaliseLogs(weights, count);
    double mean = 0;
    double square = 0;
    for (int i = 0; i < count; i++) {
      mean += weights[i] * means[i];
      square += weights[i] * means[i] * means[i];
    }
    double unit = 1 / mean;
    double dispersion = PortableMath.exp(LOG_VARIANCE) * mean * mean / square - 1;
    double[][] parts = new double[count][];
    Arrays.setAll(
        parts,
        i ->
            new double[] {
              weights[i], means[i] * unit, dispersion * (means[i] * unit) * (means[i] * unit)
            });
    return parts;
  }
}
