package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;

/**
 * Convolutions of exponential decays over unit time. Every expectation in a chain of mean-reverting
 * factors is a sum of these. They are divided differences of exp(-x), computed so that equal, zero
 * and negative rates are exact to rounding, at a small part of a matrix exponential's cost.
 */
public final class Decay {
  /** Rates closer than this use a series, since their differences would cancel. */
  private static final double SERIES_SPREAD = 1;

  private static final int SERIES_TERMS = 18;

  private Decay() {}

  /**
   * The convolution of exp(-x t) over these rates x, at t = 1. One rate x gives exp(-x), and the
   * rates 0 and x give (1 - exp(-x)) / x.
   */
  public static double convolve(double... rates) {
    double[] sorted = rates.clone();
    Arrays.sort(sorted);
    return convolve(sorted, 0, sorted.length - 1);
  }

  private static double convolve(double[] rates, int first, int last) {
    double spread = rates[last] - rates[first];
    if (spread > SERIES_SPREAD) {
      return (convolve(rates, first, last - 1) - convolve(rates, first + 1, last)) / spread;
    }
    return PortableMath.exp(-rates[first]) * (first == last ? 1 : series(rates, first, last));
  }

  /** The sum over k of h(k) / (order + k)!, for h the complete symmetric polynomials. */
  private static double series(double[] rates, int first, int last) {
    int order = last - first;
    double[] polynomials = new double[order];
    Arrays.fill(polynomials, 1);
    double weight = 1;
    for (int n = 2; n <= order; n++) {
      weight /= n;
    }
    double sum = weight;
    for (int k = 1; k <= SERIES_TERMS; k++) {
      double lower = 0;
      for (int i = 0; i < order; i++) {
        lower += (rates[first] - rates[first + 1 + i]) * polynomials[i];
        polynomials[i] = lower;
      }
      weight *= 1.0 / (order + k);
      sum += weight * lower;
    }
    return sum;
  }
}
