package io.vrpmon.internal.replay.backtest.risk;

/** A running mean whose weights halve at a fixed age. A missing value leaves it as it was. */
final class ExponentialAverage {
  private ExponentialAverage() {}

  /** The average as of each value; NaN until the first that is known. */
  static double[] of(double[] values, double halfLife) {
    double decay = StrictMath.pow(0.5, 1 / halfLife);
    double[] averages = new double[values.length];
    double sum = 0;
    double weight = 0;
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        sum = decay * sum + values[i];
        weight = decay * weight + 1;
      }
      averages[i] = sum / weight;
    }
    return averages;
  }
}
