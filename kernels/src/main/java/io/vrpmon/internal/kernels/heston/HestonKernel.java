package io.vrpmon.internal.kernels.heston;

/** The passes in which particles are independent. Implementations agree bit for bit. */
interface HestonKernel {
  /** Writes one branch's candidates from {@code offset} on. */
  void predict(
      Branch branch,
      double[] variances,
      double[] logWeights,
      double[] jumps,
      Candidates out,
      int offset);

  /** Sets each weight to {@code exp(exponent - maxExponent)}. */
  void exponentiate(Candidates candidates, double maxExponent);
}
