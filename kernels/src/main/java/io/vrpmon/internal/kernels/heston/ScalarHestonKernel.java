package io.vrpmon.internal.kernels.heston;

import io.vrpmon.internal.kernels.PortableMath;

/** The passes in plain Java. They also finish the particles that do not fill a vector. */
final class ScalarHestonKernel implements HestonKernel {
  @Override
  public void predict(
      Branch branch,
      double[] variances,
      double[] logWeights,
      double[] jumps,
      Candidates out,
      int offset) {
    predictFrom(0, branch, variances, logWeights, jumps, out, offset);
  }

  @Override
  public void exponentiate(Candidates candidates, double maxExponent) {
    exponentiateFrom(0, candidates, maxExponent);
  }

  static void predictFrom(
      int first,
      Branch branch,
      double[] variances,
      double[] logWeights,
      double[] jumps,
      Candidates out,
      int offset) {
    double leverage = branch.volOfVol() * branch.correlation();
    double rhoSquared = branch.correlation() * branch.correlation();
    double independentShare = Math.sqrt(1 - rhoSquared);
    for (int i = first; i < variances.length; i++) {
      double stepVariance =
          Math.fma(variances[i], branch.stepVarianceSlope(), branch.stepVarianceBase());
      double precision = 1 / (stepVariance + branch.returnNoise());
      double error =
          Math.fma(
              stepVariance,
              -branch.returnSlope(),
              Math.fma(jumps[i], -branch.jumpSlope(), branch.residual()));
      out.exponent[offset + i] =
          Math.fma(error * precision, error * -0.5, logWeights[i] + branch.logProbability());
      double diffusionShare = stepVariance * precision;
      double drifted = Math.fma(variances[i], branch.persistence(), jumps[i] + branch.inflow());

      double scale = Math.sqrt(precision);
      out.scale[offset + i] = scale;
      out.mean[offset + i] = Math.fma(error * diffusionShare, leverage, drifted);
      // Square roots are the dearest operations here. Without a return jump, the one already taken
      // serves again.
      out.sd[offset + i] =
          branch.returnNoise() == 0
              ? stepVariance * scale * (independentShare * branch.volOfVol())
              : Math.sqrt(stepVariance * Math.fma(diffusionShare, -rhoSquared, 1))
                  * branch.volOfVol();
    }
  }

  static void exponentiateFrom(int first, Candidates candidates, double maxExponent) {
    for (int i = first; i < candidates.weight.length; i++) {
      candidates.weight[i] = PortableMath.exp(candidates.exponent[i] - maxExponent);
    }
  }
}
