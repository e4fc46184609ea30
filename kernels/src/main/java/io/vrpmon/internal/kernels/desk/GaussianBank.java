package io.vrpmon.internal.kernels.desk;

import io.vrpmon.internal.kernels.Rows;
import java.util.Arrays;

/**
 * Weighted Gaussians over the {@link Slot}s, each with its excitation. They are stored entry by
 * entry, so that one vector instruction serves several of them.
 */
public final class GaussianBank {
  /** The numbers that describe one Gaussian between steps, as {@link #pack} lays them out. */
  public static final int PACKED = 4 + Slot.FACTORS + Slot.FACTORS * (Slot.FACTORS + 1) / 2;

  /**
   * This many sessions after a rare branch, the data have said all they will about it. On the DAX,
   * merging then leaves the likelihood's mean as it is and cuts its noise as 16 times the particles
   * do.
   */
  private static final int FADED_AGE = 5;

  final double[] weight;
  final double[] excitation;

  /** The return to a wrong close, which counts toward the next return; otherwise zero. */
  final double[] carried;

  /** The sessions since the last branch that was neither calm nor turbulent. */
  private final double[] age;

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
    age = Rows.row(capacity);
    mean = new double[slots][];
    covariance = new double[slots][slots][];
    int next = 0;
    lasting[next++] = weight;
    lasting[next++] = excitation;
    lasting[next++] = carried;
    lasting[next++] = age;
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
      double[] target = lasting[row];
      System.arraycopy(from.lasting[row], 0, target, 0, from.size);
      for (int done = from.size; done < size; done *= 2) {
        System.arraycopy(target, 0, target, done, Math.min(done, size - done));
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
   * Merges the children that {@link BranchStep#expand} made and that differ little (equation 14),
   * since drawing between them would use up the particles. These are each parent's first two, the
   * calm and the turbulent, and then all whose last rare branch has faded.
   */
  public void mergeAlike(int parents) {
    absorb(0, parents, parents);
    Arrays.fill(age, parents, size, 0);
    int trunk = -1;
    for (int p = 0; p < parents; p++) {
      age[p] = Math.min(age[p] + 1, FADED_AGE);
      if (age[p] == FADED_AGE && trunk >= 0) {
        absorb(trunk, p, 1);
      } else if (age[p] == FADED_AGE) {
        trunk = p;
      }
    }
  }

  /** Merges a run of Gaussians into another run, pair by pair (equation 13). */
  private void absorb(int into, int from, int count) {
    double[] share = new double[count];
    for (int k = 0; k < count; k++) {
      double total = weight[into + k] + weight[from + k];
      share[k] = total > 0 ? weight[from + k] / total : 0;
      weight[into + k] = total;
      weight[from + k] = 0;
      excitation[into + k] += share[k] * (excitation[from + k] - excitation[into + k]);
    }
    // The means go last, since every covariance needs the gaps between them.
    for (int i = 0; i < Slot.FACTORS; i++) {
      for (int j = 0; j <= i; j++) {
        double[] entry = covariance[i][j];
        double[] first = mean[i];
        double[] second = mean[j];
        for (int k = 0; k < count; k++) {
          double between =
              (first[from + k] - first[into + k]) * (second[from + k] - second[into + k]);
          entry[into + k] +=
              share[k] * (entry[from + k] - entry[into + k] + (1 - share[k]) * between);
        }
      }
    }
    for (int i = 0; i < Slot.FACTORS; i++) {
      for (int k = 0; k < count; k++) {
        mean[i][into + k] += share[k] * (mean[i][from + k] - mean[i][into + k]);
      }
    }
  }

  /** Holds one Gaussian, with the weight and the moments of another bank. */
  public void merge(GaussianBank from) {
    double total = from.totalWeight();
    size = 1;
    weight[0] = total;
    carried[0] = 0;
    age[0] = 0;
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

  /**
   * The weights, excitations, carried returns and ages, then each factor's means and covariances.
   */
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
