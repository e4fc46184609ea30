package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;

/**
 * The log-normal law of a factor at the end of a step.
 *
 * @param logCentre the mean of the factor's logarithm
 * @param logSd the standard deviation of the factor's logarithm
 * @param persistence the elasticity of {@code mean} to the factor before the step
 * @param sdElasticity the elasticity of {@code logSd} to the factor before the step
 */
public record FactorLaw(
    double mean,
    double variance,
    double logCentre,
    double logSd,
    double persistence,
    double sdElasticity) {

  /** Where a history starts: around the given mean, with a log standard deviation of 1. */
  public static FactorLaw vague(double mean) {
    return new FactorLaw(mean, mean * mean * (Math.E - 1), PortableMath.log(mean) - 0.5, 1, 0, 0);
  }

  /** The factor that a standard normal shock leads to. */
  public double value(double shock) {
    return Math.max(LogNormalStep.FLOOR, PortableMath.exp(logCentre + logSd * shock));
  }

  public double shock(double value) {
    return (PortableMath.log(value) - logCentre) / logSd;
  }

  /** The log density of the factor's logarithm, at the value that this shock leads to. */
  public double logDensity(double shock) {
    return StandardNormal.logDensity(shock * logSd, logSd * logSd);
  }

  /** Adds {@code weight} times the expansion of {@link #logDensity}. */
  public void expand(int factor, double weight, double shock, Expansion expansion) {
    expansion.add(factor, weight, shock, shockSlope(shock), 1 / logSd);
    expansion.addSlope(factor, -weight * sdElasticity);
  }

  /** The slope of the shock in the logarithm of the factor before the step. */
  double shockSlope(double shock) {
    return (logSd - shock) * sdElasticity - persistence / logSd;
  }
}
