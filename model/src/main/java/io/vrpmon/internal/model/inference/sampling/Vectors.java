package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Arithmetic on short arrays. Sums run in index order, so that their rounding, and with it every
 * draw of a sampler, is the same on every machine.
 */
public final class Vectors {
  private Vectors() {}

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public static double mean(double[] values) {
    return sum(values) / values.length;
  }

  public static double[] mean(List<double[]> vectors) {
    double[] mean = new double[vectors.get(0).length];
    for (double[] vector : vectors) {
      mean = plus(mean, 1.0 / vectors.size(), vector);
    }
    return mean;
  }

  public static double[] centred(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  public static double variance(double[] values) {
    double[] centred = centred(values);
    return dot(centred, centred) / (values.length - 1);
  }

  public static double sd(double[] values) {
    return Math.sqrt(variance(values));
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** a + scale b, as a new array. */
  public static double[] plus(double[] a, double scale, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + scale * b[i]);
    return sum;
  }

  public static double[] times(double scale, double[] a) {
    return Arrays.stream(a).map(value -> scale * value).toArray();
  }

  /** The vector that is 1 at {@code index} and 0 elsewhere. */
  public static double[] unit(int size, int index) {
    double[] unit = new double[size];
    unit[index] = 1;
    return unit;
  }

  /** A vector of independent standard normal draws. */
  public static double[] normals(int count, RandomStream random) {
    return DoubleStream.generate(random::normal).limit(count).toArray();
  }
}
