package io.vrpmon.internal.kernels;

/** The standard normal distribution, with the same bits on every JVM. */
public final class StandardNormal {
  public static final double LOG_SQRT_2PI = 0.9189385332046728;

  /** Within this probability of 0 or 1, the quantile takes its formula for the tails. */
  static final double CENTRAL_LIMIT = 0.02425;

  private static final double SERIES_LIMIT = 3;
  private static final int FRACTION_DEPTH = 60;

  private StandardNormal() {}

  public static double density(double z) {
    return PortableMath.exp(-0.5 * z * z - LOG_SQRT_2PI);
  }

  /** Log density of a normal variable that lies {@code error} from its mean. */
  public static double logDensity(double error, double variance) {
    return -0.5 * (error * error / variance + PortableMath.log(variance)) - LOG_SQRT_2PI;
  }

  /**
   * Abramowitz and Stegun's series 26.2.11 in the centre and continued fraction 26.2.14 in the
   * tails.
   */
  public static double cdf(double z) {
    double size = Math.abs(z);
    if (size < SERIES_LIMIT) {
      double term = z;
      double sum = z;
      for (int n = 3; Math.abs(term) > 1e-17 * Math.abs(sum); n += 2) {
        term *= z * z / n;
        sum += term;
      }
      return 0.5 + density(z) * sum;
    }
    double fraction = size;
    for (int n = FRACTION_DEPTH; n > 0; n--) {
      fraction = size + n / fraction;
    }
    double tail = density(z) / fraction;
    return z < 0 ? tail : 1 - tail;
  }

  /** Acklam's rational approximation, to a relative 1.2e-9, for p strictly between 0 and 1. */
  public static double quantile(double p) {
    if (p < CENTRAL_LIMIT) {
      return lowerTail(p);
    }
    if (p > 1 - CENTRAL_LIMIT) {
      return -lowerTail(1 - p);
    }
    double q = p - 0.5;
    double r = q * q;
    double numerator =
        ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r
            + 138.357751867269;
    double denominator =
        ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r
            + 66.80131188771972;
    return q
        * ((numerator * r - 30.66479806614716) * r + 2.506628277459239)
        / ((denominator * r - 13.28068155288572) * r + 1);
  }

  private static double lowerTail(double p) {
    double q = Math.sqrt(-2 * PortableMath.log(p));
    double numerator =
        ((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q
            - 2.549732539343734;
    double denominator =
        ((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q
            + 3.754408661907416;
    return ((numerator * q + 4.374664141464968) * q + 2.938163982698783) / (denominator * q + 1);
  }
}
