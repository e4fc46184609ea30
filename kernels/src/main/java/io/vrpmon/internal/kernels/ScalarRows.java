package io.vrpmon.internal.kernels;

/** {@link Rows} one number at a time. */
final class ScalarRows implements Rows {
  @Override
  public void scale(double[] to, double factor, double[] from, int count) {
    for (int i = 0; i < count; i++) {
      to[i] = from[i] * factor;
    }
  }

  @Override
  public void addScaled(double[] to, double factor, double[] from, int count) {
    if (factor == 0) {
      return;
    }
    for (int i = 0; i < count; i++) {
      to[i] += from[i] * factor;
    }
  }

  @Override
  public void multiply(double[] to, double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      to[i] = left[i] * right[i];
    }
  }

  @Override
  public void addProduct(double[] to, double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      to[i] += left[i] * right[i];
    }
  }

  @Override
  public void exp(double[] to, double[] from, int count) {
    for (int i = 0; i < count; i++) {
      to[i] = PortableMath.exp(from[i]);
    }
  }

  @Override
  public void log(double[] to, double[] from, int count) {
    for (int i = 0; i < count; i++) {
      to[i] = PortableMath.log(from[i]);
    }
  }
}
