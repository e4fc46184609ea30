package io.vrpmon.internal.model.inference.families.fulopli;

/** A figure that is affine in the state: the paper's A + B V + C lambda. */
record AffineLoadings(double constant, double onVariance, double onIntensity) {
  double at(double[] state) {
    return constant + onVariance * state[0] + onIntensity * state[1];
  }

  AffineLoadings plus(double weight, AffineLoadings other) {
    return new AffineLoadings(
        constant + weight * other.constant,
        onVariance + weight * other.onVariance,
        onIntensity + weight * other.onIntensity);
  }
}
