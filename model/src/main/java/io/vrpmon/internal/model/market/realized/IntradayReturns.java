package io.vrpmon.internal.model.market.realized;

import io.vrpmon.internal.kernels.PortableMath;

/**
 * Consecutive log returns with their lengths, and the power variations of Martin, Forbes and Grose
 * (2009, 6.1). Products skip one return, so that noise shared by neighbours cancels.
 */
final class IntradayReturns {
  /** The cube of E|z|^(4/3) for a standard normal z. */
  private static final double TRIPOWER_MOMENT =
      0.8308609250295592 * 0.8308609250295592 * 0.8308609250295592;

  /** The asymptotic variance of 1 - BV/RV, times the number of returns. */
  private static final double RATIO_VARIANCE = Math.PI * Math.PI / 4 + Math.PI - 5;

  private final double[] absoluteReturns;
  private final double[] lengths;
  private int count;
  private double span;

  IntradayReturns(int capacity) {
    absoluteReturns = new double[capacity];
    lengths = new double[capacity];
  }

  void add(double logReturn, double length) {
    absoluteReturns[count] = Math.abs(logReturn);
    lengths[count++] = length;
    span += length;
  }

  int count() {
    return count;
  }

  double variance() {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += absoluteReturns[i] * absoluteReturns[i];
    }
    return sum;
  }

  /**
   * Bipower variation, scaled up for the products that are missing. With equal bars the factor is
   * the usual n / (n - 2).
   */
  double bipower() {
    double sum = 0;
    double productSpan = 0;
    for (int i = 2; i < count; i++) {
      sum += absoluteReturns[i] * absoluteReturns[i - 2];
      productSpan += Math.sqrt(lengths[i] * lengths[i - 2]);
    }
    return Math.PI / 2 * sum * span / productSpan;
  }

  double quarticity() {
    double sum = 0;
    for (int i = 4; i < count; i++) {
      double product = absoluteReturns[i] * absoluteReturns[i - 2] * absoluteReturns[i - 4];
      sum += product > 0 ? PortableMath.pow(product, 4.0 / 3) : 0;
    }
    return sum * count * count / (count - 4) / TRIPOWER_MOMENT;
  }

  /**
   * The ratio statistic of Huang and Tauchen (2005), which is standard normal if there was no jump.
   */
  double jumpStatistic(double quarticity) {
    double variance = variance();
    double bipower = bipower();
    if (variance == 0) {
      return 0;
    }
    double unevenness = bipower > 0 ? Math.max(1, quarticity / (bipower * bipower)) : 1;
    return (1 - bipower / variance) / Math.sqrt(RATIO_VARIANCE * unevenness / count);
  }
}
