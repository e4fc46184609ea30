package io.vrpmon.internal.kernels.desk;

import io.vrpmon.internal.kernels.Rows;
import java.util.Arrays;

/**
 * A linear function of the slots, for every Gaussian of a bank. All that the filter learns, it
 * learns about such a function, and {@link #condition} passes it on to the slots (equation 9).
 */
final class Projection {
  final double[] mean;
  final double[] variance;

  /** Each slot's covariance with the function. */
  final double[][] covariance = new double[Slot.PREVIOUS + Slot.FACTORS][];

  private final Rows rows;
  private final double[] scaled;
  private int[] slots = {};

  Projection(Rows rows, int capacity) {
    this.rows = rows;
    mean = Rows.row(capacity);
    variance = Rows.row(capacity);
    scaled = Rows.row(capacity);
    Arrays.setAll(covariance, slot -> Rows.row(capacity));
  }

  /**
   * Takes the function with these loadings.
   *
   * @param liveSlots the slots that hold something at this point of the step, in rising order
   */
  void of(GaussianBank bank, double[] loadings, int[] liveSlots) {
    slots = liveSlots;
    int count = bank.size;
    for (int slot : slots) {
      combine(covariance[slot], loadings, bank.covariance[slot], count);
    }
    combine(mean, loadings, bank.mean, count);
    combine(variance, loadings, covariance, count);
  }

  private void combine(double[] to, double[] loadings, double[][] terms, int count) {
    rows.scale(to, loadings[0], terms[0], count);
    for (int slot = 1; slot < loadings.length; slot++) {
      rows.addScaled(to, loadings[slot], terms[slot], count);
    }
  }

  /**
   * Moves every slot with the function.
   *
   * @param meanGain the change in the function's mean, divided by its variance
   * @param varianceGain the change in its variance, divided by that variance squared
   */
  void condition(GaussianBank bank, double[] meanGain, double[] varianceGain) {
    int count = bank.size;
    for (int i = 0; i < slots.length; i++) {
      int slot = slots[i];
      rows.addProduct(bank.mean[slot], meanGain, covariance[slot], count);
      rows.multiply(scaled, varianceGain, covariance[slot], count);
      for (int j = 0; j <= i; j++) {
        rows.addProduct(bank.covariance[slot][slots[j]], scaled, covariance[slots[j]], count);
      }
    }
  }
}
