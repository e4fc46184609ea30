package io.vrpmon.internal.kernels;

/**
 * Exponential and logarithm built from add, multiply and fused multiply-add alone. Unlike {@link
 * Math}'s, their bits are the same in every compiler tier, and vector and GPU code can repeat them.
 * Both are within two units in the last place.
 */
public final class PortableMath {
  static final double LOG2_E = 1.4426950408889634;
  static final double LN2_HIGH = 0x1.62e42fee00000p-1;
  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to an integer and leaves that integer in the low bits. */
  static final double ROUNDING_SHIFT = 0x1.8p52;

  /** Below this the exponential would be subnormal, and is taken as zero. */
  static final double MIN_EXPONENT = -708;

  static final double MAX_EXPONENT = 709;
  static final long SQRT_HALF_BITS = 0x3fe6a09e667f3bcdL;

  private PortableMath() {}

  /** Taylor's series of degree 13 after reduction by multiples of ln 2. */
  public static double exp(double x) {
    if (!(x >= MIN_EXPONENT && x <= MAX_EXPONENT)) {
      return x < 0 ? 0 : x * Double.POSITIVE_INFINITY;
    }
    double shifted = Math.fma(x, LOG2_E, ROUNDING_SHIFT);
    double n = shifted - ROUNDING_SHIFT;
    double r = Math.fma(n, -LN2_LOW, Math.fma(n, -LN2_HIGH, x));
    double p = Math.fma(r, 1.0 / 6227020800L, 1.0 / 479001600);
    p = Math.fma(p, r, 1.0 / 39916800);
    p = Math.fma(p, r, 1.0 / 3628800);
    p = Math.fma(p, r, 1.0 / 362880);
    p = Math.fma(p, r, 1.0 / 40320);
    p = Math.fma(p, r, 1.0 / 5040);
    p = Math.fma(p, r, 1.0 / 720);
    p = Math.fma(p, r, 1.0 / 120);
    p = Math.fma(p, r, 1.0 / 24);
    p = Math.fma(p, r, 1.0 / 6);
    p = Math.fma(p, r, 0.5);
    p = Math.fma(p, r, 1);
    p = Math.fma(p, r, 1);
    return p * Double.longBitsToDouble((Double.doubleToRawLongBits(shifted) + 1023) << 52);
  }

  /** The series of 2 atanh((m - 1) / (m + 1)) for the mantissa m, taken between 0.707 and 1.414. */
  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits - SQRT_HALF_BITS) >> 52;
    double m = Double.longBitsToDouble(bits - (exponent << 52));
    double s = (m - 1) / (m + 1);
    double z = s * s;
    double p = Math.fma(z, 2.0 / 19, 2.0 / 17);
    p = Math.fma(p, z, 2.0 / 15);
    p = Math.fma(p, z, 2.0 / 13);
    p = Math.fma(p, z, 2.0 / 11);
    p = Math.fma(p, z, 2.0 / 9);
    p = Math.fma(p, z, 2.0 / 7);
    p = Math.fma(p, z, 2.0 / 5);
    p = Math.fma(p, z, 2.0 / 3);
    double n = (double) exponent;
    return Math.fma(n, LN2_HIGH, Math.fma(s, 2, Math.fma(s * z, p, n * LN2_LOW)));
  }

  /** The power of a positive base. */
  public static double pow(double base, double exponent) {
    return exp(exponent * log(base));
  }

  /** Computes log(exp(a) + exp(b)) without overflow. */
  public static double logSumExp(double a, double b) {
    double larger = Math.max(a, b);
    return larger == Double.NEGATIVE_INFINITY
        ? larger
        : larger + log(1 + exp(Math.min(a, b) - larger));
  }
}
