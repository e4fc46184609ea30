package io.vrpmon.internal.kernels.desk;

import io.vrpmon.internal.kernels.Weights;
import java.util.Arrays;

/**
 * Weighted Gaussians over the {@link Slot}s, each with its excitation. They are stored entry by
 * entry, so that one vector instruction serves several of them.
 */
public final class GaussianBank {
  /** The numbers that describe one Gaussian between steps, as {@link #pack} lays them out. */
  public static final int PACKED = 3 + Slot.FACTORS + Slot.FACTORS * (Slot.FACTORS + 1) / 2;

  final double[] weight;
  final double[] excitation;

  /** The return to a wrong close, which counts toward the next return; otherwise zero. */
  final double[] carried;

  final double[][] mean;

  /** Entries (i, j) and (j, i) are one row. */
  final double[][][] covariance;

  /** The rows that last between steps, in the order of {@link #pack}. */
  private final double[][] lasting = new double[PACKED][];

  int size;

  /** An empty bank that can be stepped. */
  public GaussianBank(int capacity) {
    this(capacity, Slot.STEP);
  }

  private GaussianBank(int capacity, int slots) {
    weight = Rows.row(capacity);
    excitation = Rows.row(capacity);
    carried = Rows.row(capacity);
    mean = new double[slots][];
    covariance = new double[slots][slots][];
    int next = 0;
    lasting[next++] = weight;
    lasting[next++] = excitation;
    lasting[next++] = carried;
    for (int i = 0; i < slots; i++) {
      mean[i] = Rows.row(capacity);
      for (int j = 0; j <= i; j++) {
        covariance[i][j] = Rows.row(capacity);
        covariance[j][i] = covariance[i][j];
      }
      if (i < Slot.FACTORS) {
        lasting[next++] = mean[i];
        System.arraycopy(covariance[i], 0, lasting, next, i + 1);
        next += i + 1;
      }
    }
  }

  /** A bank whose steps also give the factors at the previous close, at {@link Slot#PREVIOUS}. */
  public static GaussianBank forSmoothing(int capacity) {
    return new GaussianBank(capacity, Slot.PREVIOUS + Slot.FACTORS);
  }

  public int size() {
    return size;
  }

  public double weight(int index) {
    return weight[index];
  }

  /** For weights that sum to 1. */
  public double effectiveSize() {
    return Weights.effectiveSize(weight, size);
  }

  public double excitation(int index) {
    return excitation[index];
  }

  public double mean(int slot, int index) {
    return mean[slot][index];
  }

  public double covariance(int first, int second, int index) {
    return covariance[first][second][index];
  }

  /** Holds {@code count} equal copies of one Gaussian whose factors are independent. */
  public void start(int count, double[] means, double[] variances, double usualExcitation) {
    size = count;
    for (double[] row : lasting) {
      Arrays.fill(row, 0);
    }
    weighEqually();
    Arrays.fill(excitation, 0, count, usualExcitation);
    for (int i = 0; i < Slot.FACTORS; i++) {
      Arrays.fill(mean[i], 0, count, means[i]);
      Arrays.fill(covariance[i][i], 0, count, variances[i]);
    }
  }

  public void weighEqually() {
    Arrays.fill(weight, 0, size, 1.0 / size);
  }

  /** Makes the weights sum to 1, and returns their former sum. */
  public double normalise() {
    double total = totalWeight();
    for (int i = 0; i < size; i++) {
      weight[i] /= total;
    }
    return total;
  }

  private double totalWeight() {
    double total = 0;
    for (int i = 0; i < size; i++) {
      total += weight[i];
    }
    return total;
  }

  /** Holds the whole of another bank, so many times over. */
  public void repeat(GaussianBank from, int times) {
    size = from.size * times;
    for (int row = 0; row < PACKED; row++) {
      if (from.size == 1) {
        Arrays.fill(lasting[row], 0, times, from.lasting[row][0]);
        continue;
      }
      for (int copy = 0; copy < times; copy++) {
        System.arraycopy(from.lasting[row], 0, lasting[row], copy * from.size, from.size);
      }
    }
  }

  /** Holds the first {@code count} of the chosen Gaussians of another bank. */
  void select(GaussianBank from, int[] chosen, int count) {
    size = count;
    for (int row = 0; row < PACKED; row++) {
      double[] source = from.lasting[row];
      double[] target = lasting[row];
      for (int i = 0; i < count; i++) {
        target[i] = source[chosen[i]];
      }
    }
  }

  /**
   * Holds the likeliest Gaussian of another bank that carries a wrong close, and one with the
   * moments of all the rest (equation 13). Only the next return can tell these two apart.
   */
  public void mergeAllButAWrongClose(GaussianBank from) {
    int wrong = -1;
    for (int i = 0; i < from.size; i++) {
      if (from.carried[i] != 0 && (wrong < 0 || from.weight[i] > from.weight[wrong])) {
        wrong = i;
      }
    }
    if (wrong < 0) {
      merge(from);
      return;
    }
    double apart = from.weight[wrong];
    from.weight[wrong] = 0;
    merge(from);
    from.weight[wrong] = apart;
    size = 2;
    for (int row = 0; row < PACKED; row++) {
      lasting[row][1] = from.lasting[row][wrong];
    }
  }

  /**
   * Merges each parent's first two children, the calm and the turbulent, into the first (equation
   * 13). Most sessions could be either, and drawing between them would use up the particles.
   */
  public void mergeCommonBranches(int parents) {
    double[] share = new double[parents];
    for (int p = 0; p < parents; p++) {
      double total = weight[p] + weight[parents + p];
      share[p] = total > 0 ? weight[parents + p] / total : 0;
      weight[p] = total;
      weight[parents + p] = 0;
      excitation[p] += share[p] * (excitation[parents + p] - excitation[p]);
    }
    // The means go last, since every covariance needs the gaps between them.
    for (int i = 0; i < Slot.FACTORS; i++) {
      for (int j = 0; j <= i; j++) {
        double[] entry = covariance[i][j];
        double[] first = mean[i];
        double[] second = mean[j];
        for (int p = 0; p < parents; p++) {
          double between = (first[parents + p] - first[p]) * (second[parents + p] - second[p]);
          entry[p] += share[p] * (entry[parents + p] - entry[p] + (1 - share[p]) * between);
        }
      }
    }
    for (int i = 0; i < Slot.FACTORS; i++) {
      for (int p = 0; p < parents; p++) {
        mean[i][p] += share[p] * (mean[i][parents + p] - mean[i][p]);
      }
    }
  }

  /** Holds one Gaussian, with the weight and the moments of another bank. */
  public void merge(GaussianBank from) {
    double total = from.totalWeight();
    size = 1;
    weight[0] = total;
    carried[0] = 0;
    excitation[0] = from.weightedSum(from.excitation) / total;
    int slots = Math.min(mean.length, from.mean.length);
    for (int i = 0; i < slots; i = nextLasting(i)) {
      double centre = from.weightedSum(from.mean[i]) / total;
      mean[i][0] = centre;
      for (int j = 0; j <= i; j = nextLasting(j)) {
        double[] within = from.covariance[i][j];
        double[] first = from.mean[i];
        double[] second = from.mean[j];
        double otherCentre = mean[j][0];
        double sum = 0;
        for (int k = 0; k < from.size; k++) {
          sum += from.weight[k] * (within[k] + (first[k] - centre) * (second[k] - otherCentre));
        }
        covariance[i][j][0] = sum / total;
      }
    }
  }

  /** The slot after this one, passing over those that hold only within a step. */
  private static int nextLasting(int slot) {
    return slot == Slot.FACTORS - 1 ? Slot.PREVIOUS : slot + 1;
  }

  private double weightedSum(double[] row) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += weight[k] * row[k];
    }
    return sum;
  }

  /** The weights, excitations and carried returns, then each factor's means and covariances. */
  public double[] pack() {
    double[] packed = new double[PACKED * size];
    for (int row = 0; row < PACKED; row++) {
      System.arraycopy(lasting[row], 0, packed, row * size, size);
    }
    return packed;
  }

  public void unpack(double[] packed) {
    size = packed.length / PACKED;
    for (int row = 0; row < PACKED; row++) {
      System.arraycopy(packed, row * size, lasting[row], 0, size);
    }
  }
}
