package io.vrpmon.internal.kernels;

import java.util.stream.IntStream;

/**
 * Sine, cosine and arctangent from add, multiply and divide alone: as reproducible as {@link
 * StrictMath}'s and several times as fast. Absolute errors are below 1e-15 for angles up to 1e9.
 */
public final class Trigonometry {
  /** The difference between pi and {@link Math#PI}. */
  private static final double PI_LOW = 1.2246467991473532e-16;

  private static final double[] ARCTANGENT_OF_EIGHTHS =
      IntStream.rangeClosed(0, 8).mapToDouble(k -> StrictMath.atan(k / 8.0)).toArray();

  private Trigonometry() {}

  /** Taylor's series after reduction by multiples of pi. */
  public static double sin(double x) {
    double shifted = Math.fma(x, 1 / Math.PI, PortableMath.ROUNDING_SHIFT);
    double r = remainder(x, shifted);
    double z = r * r;
    double p = Math.fma(z, -1.0 / 121645100408832000L, 1.0 / 355687428096000L);
    p = Math.fma(p, z, -1.0 / 1307674368000L);
    p = Math.fma(p, z, 1.0 / 6227020800L);
    p = Math.fma(p, z, -1.0 / 39916800);
    p = Math.fma(p, z, 1.0 / 362880);
    p = Math.fma(p, z, -1.0 / 5040);
    p = Math.fma(p, z, 1.0 / 120);
    p = Math.fma(p, z, -1.0 / 6);
    return negateIfOdd(Math.fma(p * z, r, r), shifted);
  }

  public static double cos(double x) {
    double shifted = Math.fma(x, 1 / Math.PI, PortableMath.ROUNDING_SHIFT);
    double r = remainder(x, shifted);
    double z = r * r;
    double p = Math.fma(z, 1.0 / 2432902008176640000L, -1.0 / 6402373705728000L);
    p = Math.fma(p, z, 1.0 / 20922789888000L);
    p = Math.fma(p, z, -1.0 / 87178291200L);
    p = Math.fma(p, z, 1.0 / 479001600);
    p = Math.fma(p, z, -1.0 / 3628800);
    p = Math.fma(p, z, 1.0 / 40320);
    p = Math.fma(p, z, -1.0 / 720);
    p = Math.fma(p, z, 1.0 / 24);
    p = Math.fma(p, z, -0.5);
    return negateIfOdd(Math.fma(p, z, 1), shifted);
  }

  /** The angle of a finite point other than the origin, from -pi to pi. */
  public static double atan2(double y, double x) {
    double rise = Math.abs(y);
    double run = Math.abs(x);
    double angle = rise <= run ? atan(rise / run) : Math.PI / 2 - atan(run / rise);
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }

  /** Gregory's series about the nearest eighth, for a slope from 0 to 1. */
  private static double atan(double slope) {
    int eighths = (int) (8 * slope + 0.5);
    double r = (slope - eighths / 8.0) / Math.fma(slope, eighths / 8.0, 1);
    double z = r * r;
    double p = Math.fma(z, -1.0 / 11, 1.0 / 9);
    p = Math.fma(p, z, -1.0 / 7);
    p = Math.fma(p, z, 1.0 / 5);
    p = Math.fma(p, z, -1.0 / 3);
    return ARCTANGENT_OF_EIGHTHS[eighths] + Math.fma(p * z, r, r);
  }

  private static double remainder(double x, double shifted) {
    double halfTurns = shifted - PortableMath.ROUNDING_SHIFT;
    return Math.fma(halfTurns, -PI_LOW, Math.fma(halfTurns, -Math.PI, x));
  }

  private static double negateIfOdd(double value, double shifted) {
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(value) ^ (Double.doubleToRawLongBits(shifted) << 63));
  }
}
