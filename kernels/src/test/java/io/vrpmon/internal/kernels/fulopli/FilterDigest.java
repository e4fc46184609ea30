package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Simd;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import java.util.Arrays;

/** A hash of every score and particle over a rough history: crashes, gaps, nowcast-sized steps. */
final class FilterDigest {
  private FilterDigest() {}

  static Coefficients model(double elasticity) {
    double boost = PortableMath.pow(0.02, 1 - elasticity / 2);
    return new Coefficients(
        0.05,
        -0.015,
        0.01,
        -0.7,
        0.015,
        1,
        new Diffusion(5, 0.015, 2.5 * boost, elasticity),
        new Diffusion(1.5, 0.5, 0.35, elasticity),
        0.06);
  }

  static long of(MixtureFilter filter, int steps) {
    RandomStream random = new RandomStream(steps);
    Quotes quotes = new Quotes();
    filter.start(0.02, 1.5);
    long hash = 0;
    double logLevel = 0;
    for (int t = 0; t < steps; t++) {
      boolean crash = t % 97 == 40;
      logLevel = 0.95 * logLevel + 0.1 * random.normal() + (crash ? 1.4 : 0);
      quotes.clear();
      for (int tenor = 0; tenor < 3; tenor++) {
        if (random.uniform() < 0.6) {
          double rate =
              (0.025 + 0.01 * tenor)
                  * PortableMath.exp(logLevel / (1 + tenor) + 0.05 * random.normal());
          quotes.add(rate, 0.003 + 0.012 * tenor, 0.95 - 0.19 * tenor, 0.0013 + 0.002 * tenor);
        }
      }
      double logReturn = crash ? -0.23 : t % 11 == 0 ? Double.NaN : 0.009 * random.normal();
      double score = filter.weigh(t % 13 == 0 ? 1e-4 : 1.0 / 252, logReturn, quotes);
      if (!Double.isFinite(score)) {
        throw new AssertionError("step " + t + " scored " + score);
      }
      filter.reduce(t);
      hash =
          RandomStream.derive(
              hash + Arrays.hashCode(filter.particles()), Double.doubleToLongBits(score));
    }
    return hash;
  }

  static long standard() {
    double[] normals = new double[100_000];
    new RandomStream(1).normals(normals, normals.length);
    return of(new MixtureFilter(model(1.8), 48, 5), 600) + Arrays.hashCode(normals);
  }

  public static void main(String[] arguments) {
    System.out.println((Simd.enabled() ? "vector " : "scalar ") + standard());
  }
}
