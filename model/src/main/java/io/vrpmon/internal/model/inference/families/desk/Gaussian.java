package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.Arrays;
import java.util.stream.Stream;

/** A joint normal distribution of the {@link Slot}s, changed in place one linear step at a time. */
final class Gaussian {
  private static final int N = Slot.COUNT;

  final double[] mean = new double[N];
  private final double[][] covariance = new double[N][N];

  /** The covariance of each entry with the combination last passed to {@link #project}. */
  private final double[] gain = new double[N];

  double covariance(int i, int j) {
    return covariance[i][j];
  }

  void copy(Gaussian other) {
    System.arraycopy(other.mean, 0, mean, 0, N);
    for (int i = 0; i < N; i++) {
      System.arraycopy(other.covariance[i], 0, covariance[i], 0, N);
    }
  }

  /** Makes one entry a new variable, independent of the rest. */
  void reset(int slot, double newMean, double variance) {
    mean[slot] = newMean;
    for (int i = 0; i < N; i++) {
      covariance[slot][i] = 0;
      covariance[i][slot] = 0;
    }
    covariance[slot][slot] = variance;
  }

  void scale(int slot, double factor) {
    mean[slot] *= factor;
    for (int i = 0; i < N; i++) {
      covariance[slot][i] *= factor;
      covariance[i][slot] *= factor;
    }
  }

  /** target += weight * source. */
  void add(int target, int source, double weight) {
    if (weight == 0) {
      return;
    }
    mean[target] += weight * mean[source];
    double[] row = covariance[target];
    double[] from = covariance[source];
    for (int i = 0; i < N; i++) {
      row[i] += weight * from[i];
    }
    row[target] += weight * row[source];
    for (int i = 0; i < N; i++) {
      covariance[i][target] = row[i];
    }
  }

  void addNoise(int slot, double variance) {
    covariance[slot][slot] += variance;
  }

  /**
   * Gives two entries new means and covariances. The others follow by their regression on the two,
   * which is exact in the first two moments if the evidence concerned those two alone.
   */
  void match(int a, int b, double[] newMean, double[][] newCovariance) {
    double determinant = covariance[a][a] * covariance[b][b] - covariance[a][b] * covariance[a][b];
    double[] onA = new double[N];
    double[] onB = new double[N];
    for (int i = 0; i < N; i++) {
      onA[i] =
          (covariance[a][i] * covariance[b][b] - covariance[b][i] * covariance[a][b]) / determinant;
      onB[i] =
          (covariance[b][i] * covariance[a][a] - covariance[a][i] * covariance[a][b]) / determinant;
    }
    double shiftA = newMean[0] - mean[a];
    double shiftB = newMean[1] - mean[b];
    double aa = newCovariance[0][0] - covariance[a][a];
    double ab = newCovariance[0][1] - covariance[a][b];
    double bb = newCovariance[1][1] - covariance[b][b];
    for (int i = 0; i < N; i++) {
      mean[i] += onA[i] * shiftA + onB[i] * shiftB;
      double withA = aa * onA[i] + ab * onB[i];
      double withB = ab * onA[i] + bb * onB[i];
      for (int j = 0; j <= i; j++) {
        covariance[i][j] += withA * onA[j] + withB * onB[j];
        covariance[j][i] = covariance[i][j];
      }
    }
  }

  /** Prepares {@link #update} for a linear combination, and returns that combination's variance. */
  double project(double[] loadings) {
    Arrays.fill(gain, 0);
    for (int j = 0; j < N; j++) {
      double loading = loadings[j];
      if (loading != 0) {
        double[] row = covariance[j];
        for (int i = 0; i < N; i++) {
          gain[i] += loading * row[i];
        }
      }
    }
    double variance = 0;
    for (int i = 0; i < N; i++) {
      variance += loadings[i] * gain[i];
    }
    return variance;
  }

  /** Writes the mean that {@link #update} would give with this slope. */
  void meanAfter(double slope, double[] into) {
    Arrays.setAll(into, i -> mean[i] + slope * gain[i]);
  }

  /**
   * Takes in evidence on the projected combination, given the slope and the negated curvature of
   * its log density.
   */
  void update(double slope, double curvature) {
    for (int i = 0; i < N; i++) {
      mean[i] += slope * gain[i];
      double[] row = covariance[i];
      double own = gain[i];
      for (int j = 0; j < N; j++) {
        // The product of the gains comes first so that the matrix stays symmetric to the bit.
        row[j] -= curvature * (own * gain[j]);
      }
    }
  }

  /** Becomes the normal distribution with the moments of the mixture, in the lasting entries. */
  void collapse(Gaussian[] parts, double[] weights) {
    for (int i = 0; i < Slot.LASTING; i++) {
      mean[i] = 0;
      for (int k = 0; k < parts.length; k++) {
        mean[i] += weights[k] == 0 ? 0 : weights[k] * parts[k].mean[i];
      }
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = 0; k < parts.length; k++) {
          Gaussian part = parts[k];
          sum +=
              weights[k] == 0
                  ? 0
                  : weights[k]
                      * (part.covariance[i][j]
                          + (part.mean[i] - mean[i]) * (part.mean[j] - mean[j]));
        }
        covariance[i][j] = sum;
        covariance[j][i] = sum;
      }
    }
    for (int slot = Slot.LASTING; slot < N; slot++) {
      reset(slot, 0, 0);
    }
  }

  /**
   * The lower Cholesky factor of the lasting entries. An entry with no variance of its own gets a
   * zero column.
   */
  double[][] root() {
    double[][] root = new double[Slot.LASTING][Slot.LASTING];
    for (int i = 0; i < Slot.LASTING; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = covariance[i][j];
        for (int k = 0; k < j; k++) {
          rest -= root[i][k] * root[j][k];
        }
        root[i][j] = i == j ? Math.sqrt(Math.max(0, rest)) : root[j][j] > 0 ? rest / root[j][j] : 0;
      }
    }
    return root;
  }

  void save(StateWriter out) {
    out.writeDoubles(mean);
    Stream.of(covariance).forEach(out::writeDoubles);
  }

  void restore(StateReader in) {
    System.arraycopy(in.readDoubles(), 0, mean, 0, N);
    Arrays.setAll(covariance, i -> in.readDoubles());
  }
}
