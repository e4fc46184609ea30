package io.vrpmon.internal.kernels.fulopli.lattice;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.ArrayList;
import java.util.List;

/** The weights on one session's lattice, with a row for each variance that was weighed. */
final class LatticeRows {
  /** The binary exponents that a weight under 1 can have. */
  private static final int EXPONENTS = 1 - (Double.MIN_EXPONENT - 1);

  /** A row's weights and its jump mass are to be multiplied by exp(logScale). */
  private record Row(double variance, double logScale, double[] weights, double jumpMass) {}

  private final double[] intensities;
  private final List<Row> rows = new ArrayList<>();
  private double logPeak = Double.NEGATIVE_INFINITY;
  private double jumpProbability;

  LatticeRows(double[] intensities) {
    this.intensities = intensities;
  }

  /** Keeps a row unless it has no weight, and returns the logarithm of its largest. */
  double add(double variance, double logScale, double[] weights, double jumpMass) {
    double largest = 0;
    for (double weight : weights) {
      largest = Math.max(largest, weight);
    }
    double logLargest = logScale + PortableMath.log(largest);
    if (!(largest >= Double.MIN_NORMAL && Double.isFinite(logLargest))) {
      return Double.NEGATIVE_INFINITY;
    }
    rows.add(new Row(variance, logScale, weights, jumpMass));
    logPeak = Math.max(logPeak, logLargest);
    return logLargest;
  }

  /** The logarithm of the largest weight so far. */
  double logPeak() {
    return logPeak;
  }

  /** Scales the weights to sum to 1, and returns the logarithm of their former sum. */
  double normalise() {
    double total = 0;
    double jumpMass = 0;
    for (Row row : rows) {
      double sum = 0;
      for (double weight : row.weights) {
        sum += weight;
      }
      double scale = PortableMath.exp(row.logScale - logPeak);
      total += scale * sum;
      jumpMass += scale * row.jumpMass;
    }
    for (Row row : rows) {
      double scale = PortableMath.exp(row.logScale - logPeak) / total;
      for (int c = 0; c < intensities.length; c++) {
        row.weights[c] *= scale;
      }
    }
    jumpProbability = Math.min(1, jumpMass / total);
    return logPeak + PortableMath.log(total);
  }

  double jumpProbability() {
    return jumpProbability;
  }

  /**
   * Keeps the heavy points, and resamples the light ones without bias (Fearnhead and Clifford,
   * 2003). The weights must have been normalised.
   *
   * @param threshold points under this weight are resampled even when there is room for them
   */
  void select(int limit, double threshold, double uniform, Points to) {
    double minWeight = minWeight(limit, threshold);
    double untilNextSurvivor = uniform * minWeight;
    to.size = 0;
    for (int c = 0; c < intensities.length; c++) {
      for (Row row : rows) {
        double weight = row.weights[c];
        if (weight >= minWeight) {
          to.add(row.variance, intensities[c], weight);
        } else {
          untilNextSurvivor -= weight;
          if (untilNextSurvivor < 0) {
            untilNextSurvivor += minWeight;
            to.add(row.variance, intensities[c], minWeight);
          }
        }
      }
    }
  }

  /**
   * The least power of two, from about the threshold up, at which no more than the limit survive.
   */
  private double minWeight(int limit, double threshold) {
    int[] counts = new int[EXPONENTS];
    double[] masses = new double[EXPONENTS];
    int lowest = -Math.getExponent(threshold);
    for (Row row : rows) {
      for (double weight : row.weights) {
        int halvings = Math.min(lowest + 1, Math.max(0, -Math.getExponent(weight)));
        counts[halvings]++;
        masses[halvings] += weight;
      }
    }
    int heavy = rows.size() * intensities.length;
    double light = 0;
    for (int halvings = lowest; halvings > 0; halvings--) {
      heavy -= counts[halvings + 1];
      light += masses[halvings + 1];
      double minWeight = Math.scalb(1.0, -halvings);
      if (heavy + light / minWeight <= limit) {
        return minWeight;
      }
    }
    return 1;
  }
}
