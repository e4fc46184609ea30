package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.TruncatedNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.paths.DiffusionStep;
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.FactorLaw;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;

/**
 * Simultaneous jumps: an exponential one in the variance, and a return jump that is normal given
 * it.
 *
 * @param intensity lambda, the expected number of jumps in a year
 * @param sizeRate beta_1, one over the mean variance jump
 * @param returnMean beta_2, the mean return jump where the variance jump is zero
 * @param returnSlope beta_3, the slope of the return jump on the variance jump
 * @param returnVariance beta_4, the return jump's variance given the variance jump
 */
record CoJumps(
    double intensity,
    double sizeRate,
    double returnMean,
    double returnSlope,
    double returnVariance) {

  CoJumps {
    if (!(returnSlope < sizeRate)) {
      throw new InvalidInputException("beta_3 must be below beta_1, or the price has no mean");
    }
  }

  /** What jumps add to the variance's drift. */
  double varianceDrift() {
    return intensity / sizeRate;
  }

  /** The expected sum of squared return jumps in a year. */
  double variation() {
    double slope = returnSlope / sizeRate;
    double mean = returnMean + slope;
    return intensity * (returnVariance + mean * mean + slope * slope);
  }

  /** What return jumps add to the log contract's rate. */
  double logContract() {
    double slope = returnSlope / sizeRate;
    double growth = PortableMath.exp(returnMean + 0.5 * returnVariance) / (1 - slope);
    return 2 * intensity * (growth - 1 - returnMean - slope);
  }

  /** The mean variance jump that is left at the end of the step it fell in. */
  double meanSize(LogNormalStep step) {
    return step.fill() / step.years() / sizeRate;
  }

  /**
   * The joint log density of the closing variance's logarithm and the return, given a jump. In a
   * step with a jump the diffusive move is taken as normal. The variance jump J then enters as
   * exp(linearTerm J - precision J^2 / 2), whose integral over J > 0 is a normal probability
   * (Amengual, 2008, appendix A.3).
   */
  double logDensity(DiffusionStep diffusion, double meanSize, double closing) {
    FactorLaw law = diffusion.law();
    double rise = closing - law.mean();
    double precision = 1 / law.variance();
    double linearTerm = rise * precision - 1 / meanSize;
    double squares = rise * rise * precision;
    double varianceProduct = law.variance();
    if (diffusion.hasReturn()) {
      double loading = diffusion.leverage() * Math.sqrt(diffusion.returnVariance() * precision);
      double error = diffusion.returnError() - returnMean - loading * rise;
      double slope = returnSlope - loading;
      double returnNoiseVariance = diffusion.orthogonalVariance() + returnVariance;
      precision += slope * slope / returnNoiseVariance;
      linearTerm += slope * error / returnNoiseVariance;
      squares += error * error / returnNoiseVariance;
      varianceProduct *= 2 * Math.PI * returnNoiseVariance;
    }
    double standardised = linearTerm / Math.sqrt(precision);
    return 0.5 * (standardised * standardised - squares)
        + TruncatedNormal.logCdf(standardised)
        + PortableMath.log(closing / (meanSize * Math.sqrt(varianceProduct * precision)));
  }

  /** Adds to an expansion the log-normal law with the mean and variance of a step with a jump. */
  void expand(
      DiffusionStep diffusion,
      double meanSize,
      double closing,
      double weight,
      Expansion expansion) {
    FactorLaw law = diffusion.law();
    double mean = law.mean() + meanSize;
    double logVariance =
        PortableMath.log(1 + (law.variance() + meanSize * meanSize) / (mean * mean));
    double scale = 1 / Math.sqrt(logVariance);
    double residual = (PortableMath.log(closing / mean) + 0.5 * logVariance) * scale;
    expansion.add(0, weight, residual, -law.persistence() * law.mean() / mean * scale, scale);
    if (diffusion.hasReturn()) {
      double inverseReturnSd = 1 / Math.sqrt(diffusion.returnVariance() + returnVariance);
      double error = diffusion.returnError() - returnMean - returnSlope * (closing - law.mean());
      expansion.add(
          0, weight, error * inverseReturnSd, 0, -returnSlope * closing * inverseReturnSd);
    }
  }
}
