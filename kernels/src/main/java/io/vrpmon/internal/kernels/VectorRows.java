package io.vrpmon.internal.kernels;

import static io.vrpmon.internal.kernels.VectorMath.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

/** {@link Rows} on the Vector API. */
final class VectorRows implements Rows {
  @Override
  public void scale(double[] to, double factor, double[] from, int count) {
    for (int i = 0; i < count; i += SPECIES.length()) {
      fromArray(SPECIES, from, i).mul(factor).intoArray(to, i);
    }
  }

  @Override
  public void addScaled(double[] to, double factor, double[] from, int count) {
    if (factor == 0) {
      return;
    }
    for (int i = 0; i < count; i += SPECIES.length()) {
      fromArray(SPECIES, from, i).mul(factor).add(fromArray(SPECIES, to, i)).intoArray(to, i);
    }
  }

  @Override
  public void multiply(double[] to, double[] left, double[] right, int count) {
    for (int i = 0; i < count; i += SPECIES.length()) {
      fromArray(SPECIES, left, i).mul(fromArray(SPECIES, right, i)).intoArray(to, i);
    }
  }

  @Override
  public void addProduct(double[] to, double[] left, double[] right, int count) {
    for (int i = 0; i < count; i += SPECIES.length()) {
      fromArray(SPECIES, left, i)
          .mul(fromArray(SPECIES, right, i))
          .add(fromArray(SPECIES, to, i))
          .intoArray(to, i);
    }
  }

  @Override
  public void exp(double[] to, double[] from, int count) {
    VectorMath.exp(from, 0, to, 0, count);
  }

  @Override
  public void log(double[] to, double[] from, int count) {
    VectorMath.log(from, to, 0, count);
  }
}
