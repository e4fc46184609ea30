package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import io.vrpmon.internal.model.inference.processes.LinearDrift;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;

/**
 * The model's expectations under one probability measure. They agree with equation 16 of Fulop and
 * Li (2015), and hold also where it divides by a speed of zero.
 *
 * @param drift the matrix that gives the drift of (V, lambda, 1) from that same vector
 */
record ProbabilityMeasure(double[][] drift, double jumpMean, double jumpVariance) {

  /** The measure with these prices of diffusive risk and these mean jump sizes. */
  static ProbabilityMeasure of(
      Coefficients model,
      double variancePrice,
      double intensityPrice,
      double returnJumpMean,
      double varianceJumpMean) {
    Diffusion v = model.variance();
    Diffusion l = model.intensity();
    double varianceSpeed = v.meanReversion() + v.volatility() * variancePrice;
    double intensitySpeed =
        l.meanReversion() + l.volatility() * intensityPrice - model.excitation();
    double[][] drift = {
      {-varianceSpeed, varianceJumpMean, v.inflow(1)}, {0, -intensitySpeed, l.inflow(1)}, {0, 0, 0}
    };
    return new ProbabilityMeasure(
        drift, returnJumpMean, model.returnJumpSd() * model.returnJumpSd());
  }

  Averages over(double years) {
    double[][] average = LinearDrift.over(drift, years).average();
    return new Averages(
        new AffineLoadings(average[0][2], average[0][0], average[0][1]),
        new AffineLoadings(average[1][2], 0, average[1][1]),
        jumpMean * jumpMean + jumpVariance,
        2 * (StrictMath.expm1(jumpMean + jumpVariance / 2) - jumpMean));
  }

  /** Mean variance and intensity over a horizon, and what one jump adds to each contract. */
  record Averages(
      AffineLoadings variance,
      AffineLoadings intensity,
      double swapPerJump,
      double logContractPerJump) {
    double jumpVariation(double[] state) {
      return swapPerJump * intensity.at(state);
    }

    AffineLoadings rate(ImpliedVariance.Kind kind) {
      return variance.plus(
          kind == ImpliedVariance.Kind.SWAP ? swapPerJump : logContractPerJump, intensity);
    }
  }
}
