package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;

/**
 * One step's quoted variance rates. The model prices each as a constant plus multiples of the
 * variance and the intensity, with a lognormal error. One instance is cleared and refilled, so that
 * a step allocates nothing.
 */
public final class Quotes {
  static final int STRIDE = 5;
  static final int RATE = 0;
  static final int LOG_RATE = 1;
  static final int CONSTANT = 2;
  static final int ON_VARIANCE = 3;
  static final int ON_INTENSITY = 4;

  double[] rows = new double[0];
  int size;
  private double[] rates = new double[0];
  private double[] logRates = new double[0];

  /** Forgets every quote. */
  public void clear() {
    size = 0;
  }

  /** Adds a positive rate, in annualised variance, with its pricing formula. */
  public void add(double rate, double constant, double onVariance, double onIntensity) {
    int at = size++ * STRIDE;
    if (at == rows.length) {
      rows = Arrays.copyOf(rows, at + STRIDE);
    }
    rows[at + RATE] = rate;
    rows[at + LOG_RATE] = PortableMath.log(rate);
    rows[at + CONSTANT] = constant;
    rows[at + ON_VARIANCE] = onVariance;
    rows[at + ON_INTENSITY] = onIntensity;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** The model's rate for quote q at a state. */
  double rate(int q, double v, double l) {
    int at = q * STRIDE;
    return rows[at + CONSTANT] + rows[at + ON_VARIANCE] * v + rows[at + ON_INTENSITY] * l;
  }

  /** The variance that prices exactly the quote most sensitive to it. It may be negative. */
  public double varianceFitting(double intensity) {
    int best = 0;
    for (int q = 1; q < size; q++) {
      best = rows[q * STRIDE + ON_VARIANCE] > rows[best * STRIDE + ON_VARIANCE] ? q : best;
    }
    return (rows[best * STRIDE + RATE] - rate(best, 0, intensity))
        / rows[best * STRIDE + ON_VARIANCE];
  }

  /** The Fisher information about the variance at a state, for errors of unit variance. */
  public double varianceInformation(double v, double l) {
    return information(ON_VARIANCE, v, l);
  }

  /** The same about the intensity. */
  public double intensityInformation(double v, double l) {
    return information(ON_INTENSITY, v, l);
  }

  private double information(int loading, double v, double l) {
    double sum = 0;
    for (int q = 0; q < size; q++) {
      double slope = rows[q * STRIDE + loading] / rate(q, v, l);
      sum += slope * slope;
    }
    return sum;
  }

  /**
   * Writes the log density of the quotes' logarithms at one variance and each of the intensities.
   * The array needs {@link BranchKernels#SLACK}.
   */
  public void logDensities(double v, double[] intensities, double errorSd, double[] to) {
    int count = intensities.length;
    if (rates.length < to.length) {
      rates = new double[2 * to.length];
      logRates = new double[rates.length];
    }
    double halfPrecision = 0.5 / (errorSd * errorSd);
    Arrays.fill(to, 0, count, size * PortableMath.log(halfPrecision / Math.PI) / 2);
    for (int q = 0; q < size; q++) {
      for (int i = 0; i < count; i++) {
        rates[i] = rate(q, v, intensities[i]);
      }
      BranchKernels.log(rates, logRates, count);
      double logRate = rows[q * STRIDE + LOG_RATE];
      for (int i = 0; i < count; i++) {
        to[i] -= (logRate - logRates[i]) * (logRate - logRates[i]) * halfPrecision;
      }
    }
  }
}
