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
}
