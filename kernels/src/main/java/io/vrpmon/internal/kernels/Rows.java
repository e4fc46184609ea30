package io.vrpmon.internal.kernels;

/**
 * Arithmetic on rows, which hold one number for each of many Gaussians or paths. The twins give the
 * same bits. The vector twin finishes on a whole vector, so a row comes from {@link #row}.
 */
public interface Rows {
  /** The doubles in the widest vector that Java supports on any processor. */
  int PADDING = 32;

  static Rows fastest() {
    return Simd.enabled() ? new VectorRows() : scalar();
  }

  static Rows scalar() {
    return new ScalarRows();
  }

  static double[] row(int capacity) {
    return new double[capacity + PADDING];
  }

  /** Sets {@code to = factor * from}; the two may be one row. */
  void scale(double[] to, double factor, double[] from, int count);

  /** Adds {@code factor * from}, and takes no time if the factor is zero. */
  void addScaled(double[] to, double factor, double[] from, int count);

  /** Sets {@code to = left * right}. */
  void multiply(double[] to, double[] left, double[] right, int count);

  /** Adds {@code left * right}. */
  void addProduct(double[] to, double[] left, double[] right, int count);

  /** The two rows must differ. */
  void exp(double[] to, double[] from, int count);

  /** The two rows must differ. */
  void log(double[] to, double[] from, int count);
}
