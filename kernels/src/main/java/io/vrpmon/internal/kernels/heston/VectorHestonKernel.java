package io.vrpmon.internal.kernels.heston;

import static io.vrpmon.internal.kernels.VectorMath.SPECIES;

import io.vrpmon.internal.kernels.VectorMath;
import jdk.incubator.vector.DoubleVector;

/** {@link ScalarHestonKernel}, operation for operation. Load only if {@link Simd#enabled}. */
final class VectorHestonKernel implements HestonKernel {
  @Override
  public void predict(
      Branch branch,
      double[] variances,
      double[] logWeights,
      double[] jumps,
      Candidates out,
      int offset) {
    int vectorEnd = SPECIES.loopBound(variances.length);
    predictVectors(vectorEnd, branch, variances, logWeights, jumps, out, offset);

    ScalarHestonKernel.predictFrom(vectorEnd, branch, variances, logWeights, jumps, out, offset);
  }

  @Override
  public void exponentiate(Candidates candidates, double maxExponent) {
    int vectorEnd = SPECIES.loopBound(candidates.weight.length);
    VectorMath.exp(candidates.exponent, maxExponent, candidates.weight, 0, vectorEnd);
    ScalarHestonKernel.exponentiateFrom(vectorEnd, candidates, maxExponent);
  }

  private static void predictVectors(
      int end,
      Branch branch,
      double[] variances,
      double[] logWeights,
      double[] jumps,
      Candidates out,
      int offset) {
    double leverage = branch.volOfVol() * branch.correlation();
    double rhoSquared = branch.correlation() * branch.correlation();
    double independentShare = Math.sqrt(1 - rhoSquared);
    for (int i = 0; i < end; i += SPECIES.length()) {
      DoubleVector variance = DoubleVector.fromArray(SPECIES, variances, i);
      DoubleVector jump = DoubleVector.fromArray(SPECIES, jumps, i);
      DoubleVector logWeight = DoubleVector.fromArray(SPECIES, logWeights, i);
      DoubleVector stepVariance =
          variance.fma(broadcast(branch.stepVarianceSlope()), broadcast(branch.stepVarianceBase()));
      DoubleVector precision = broadcast(1).div(stepVariance.add(broadcast(branch.returnNoise())));
      DoubleVector error =
          stepVariance.fma(
              broadcast(-branch.returnSlope()),
              jump.fma(broadcast(-branch.jumpSlope()), broadcast(branch.residual())));
      DoubleVector diffusionShare = stepVariance.mul(precision);
      DoubleVector drifted =
          variance.fma(broadcast(branch.persistence()), jump.add(broadcast(branch.inflow())));
      error
          .mul(precision)
          .fma(error.mul(broadcast(-0.5)), logWeight.add(broadcast(branch.logProbability())))
          .intoArray(out.exponent, offset + i);
      DoubleVector scale = precision.sqrt();
      scale.intoArray(out.scale, offset + i);
      error.mul(diffusionShare).fma(broadcast(leverage), drifted).intoArray(out.mean, offset + i);
      if (branch.returnNoise() == 0) {
        stepVariance
            .mul(scale)
            .mul(broadcast(independentShare * branch.volOfVol()))
            .intoArray(out.sd, offset + i);
      } else {
        stepVariance
            .mul(diffusionShare.fma(broadcast(-rhoSquared), broadcast(1)))
            .sqrt()
            .mul(broadcast(branch.volOfVol()))
            .intoArray(out.sd, offset + i);
      }
    }
  }

  private static DoubleVector broadcast(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
