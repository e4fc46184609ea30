package io.vrpmon.internal.kernels;

/**
 * SplitMix64 (Steele, Lea and Flood, 2014). The n-th number is a function of the key and n alone,
 * so a stream needs no stored state between filter steps, and vector lanes and GPU threads can draw
 * from it out of order.
 */
public class RandomStream {
  static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long counter;

  public RandomStream(long key) {
    counter = key;
  }

  /** The key of a stream that is independent of this key's, and of those with other salts. */
  public static long derive(long key, long salt) {
    return mix(mix(key + GOLDEN_GAMMA) ^ (salt * GOLDEN_GAMMA));
  }

  public static long derive(long key, String salt) {
    long derived = derive(key, salt.length());
    for (int i = 0; i < salt.length(); i++) {
      derived = derive(derived, salt.charAt(i));
    }
    return derived;
  }

  static long mix(long counter) {
    long z = (counter ^ (counter >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  public long bits() {
    counter += GOLDEN_GAMMA;
    return mix(counter);
  }

  /** A uniform draw strictly between 0 and 1. */
  public double uniform() {
    return ((double) (bits() >>> 12) + 0.5) * 0x1p-52;
  }

  /**
   * Whether an event of this probability happens. A stream that samples rare events more often, and
   * weighs the result, overrides this.
   */
  public boolean occurs(double chance) {
    return uniform() < chance;
  }

  /** An index from 0 to {@code bound - 1}. */
  public int below(int bound) {
    return (int) (((bits() >>> 32) * bound) >>> 32);
  }

  public double normal() {
    return StandardNormal.quantile(uniform());
  }

  /** Fills the first {@code count} places with what as many calls of {@link #normal} would give. */
  public void normals(double[] to, int count) {
    int done = Simd.enabled() ? VectorRandom.normals(counter, to, count) : 0;
    counter += done * GOLDEN_GAMMA;
    for (int i = done; i < count; i++) {
      to[i] = normal();
    }
  }

  /** An exponential draw with mean 1. */
  public double exponential() {
    return -PortableMath.log(uniform());
  }

  /** A gamma draw with scale 1, by the method of Marsaglia and Tsang (2000). */
  public double gamma(double shape) {
    if (!(shape > 0 && shape < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException("gamma shape must be positive and finite: " + shape);
    }
    if (shape < 1) {
      return gamma(shape + 1) * PortableMath.pow(uniform(), 1 / shape);
    }
    double d = shape - 1.0 / 3;
    double c = 1 / Math.sqrt(9 * d);
    while (true) {
      double z = normal();
      double root = 1 + c * z;
      double cube = root * root * root;
      if (cube > 0 && -exponential() < 0.5 * z * z + d * (1 - cube + PortableMath.log(cube))) {
        return d * cube;
      }
    }
  }
}
