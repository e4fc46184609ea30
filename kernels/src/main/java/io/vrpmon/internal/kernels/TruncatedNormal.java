package io.vrpmon.internal.kernels;

/** The mass of a standard normal variable on one side of a point, and draws from that side. */
public final class TruncatedNormal {
  private static final double FIRST_KNOT = -32;
  private static final double LAST_KNOT = 8;
  private static final int KNOTS_PER_UNIT = 32;
  private static final int KNOTS = (int) ((LAST_KNOT - FIRST_KNOT) * KNOTS_PER_UNIT) + 2;
  private static final double[] VALUES = new double[KNOTS];
  private static final double[] SLOPES = new double[KNOTS];

  static {
    for (int k = 0; k < KNOTS; k++) {
      double z = FIRST_KNOT + (double) k / KNOTS_PER_UNIT;
      double mass = StandardNormal.cdf(z);
      VALUES[k] = PortableMath.log(mass);
      SLOPES[k] = StandardNormal.density(z) / mass / KNOTS_PER_UNIT;
    }
  }

  private TruncatedNormal() {}

  /**
   * The log of the normal distribution function, to 1e-9 and finite however far out: Hermite's
   * cubic between knots, and the asymptotic series below them.
   */
  public static double logCdf(double z) {
    if (z >= LAST_KNOT) {
      return 0;
    }
    if (z < FIRST_KNOT) {
      double s = 1 / (z * z);
      double mills = (1 - s * (1 - 3 * s * (1 - 5 * s))) / -z;
      return PortableMath.log(mills) - 0.5 * z * z - StandardNormal.LOG_SQRT_2PI;
    }
    double position = (z - FIRST_KNOT) * KNOTS_PER_UNIT;
    int k = (int) position;
    double t = position - k;
    double rise = VALUES[k + 1] - VALUES[k];
    double cubicTerm = (1 - t) * (SLOPES[k] - rise) - t * (SLOPES[k + 1] - rise);
    return VALUES[k] + t * (rise + (1 - t) * cubicTerm);
  }

  /**
   * How far a draw that is known to lie above the bound exceeds it. Bounds in the upper half use
   * the exponential envelope of Robert (1995). A NaN bound gives NaN.
   */
  public static double excess(double bound, RandomStream random) {
    if (bound <= 0) {
      while (true) {
        double z = random.normal();
        if (z > bound) {
          return z - bound;
        }
      }
    }
    double offset = 2 / (bound + Math.sqrt(bound * bound + 4));
    while (true) {
      double excess = random.exponential() / (bound + offset);
      if (!(0.5 * (excess - offset) * (excess - offset) > random.exponential())) {
        return excess;
      }
    }
  }
}
