package io.vrpmon.internal.model.inference.pricing;

import io.vrpmon.internal.kernels.PortableMath;

/**
 * The double-jump model of Duffie, Pan and Singleton (2000) under one measure; without jumps,
 * Heston's. The drift of V is inflow - speed V, which needs no long-run mean, so the speed may be
 * zero or negative. At a jump V rises by an exponential amount J, and the log price by a normal one
 * with mean jumpMean + jumpSlope J.
 *
 * @param inflow kappa theta, the constant in the drift of V
 * @param speed kappa, the speed of mean reversion
 * @param volOfVol sigma
 * @param correlation rho, between the shocks to the price and to V
 * @param intensity lambda, the expected number of jumps in a year
 * @param jumpMean mu_s, the mean log price jump where J is zero
 * @param jumpSd sigma_s, the log price jump's standard deviation given J
 * @param varianceJumpMean mu_v, the mean of J
 * @param jumpSlope rho_J, the slope of the log price jump on J
 */
public record JumpDiffusion(
    double inflow,
    double speed,
    double volOfVol,
    double correlation,
    double intensity,
    double jumpMean,
    double jumpSd,
    double varianceJumpMean,
    double jumpSlope) {

  public static JumpDiffusion heston(
      double inflow, double speed, double volOfVol, double correlation) {
    return new JumpDiffusion(inflow, speed, volOfVol, correlation, 0, 0, 0, 0, 0);
  }

  /** The mean relative change of the price at a jump: mu bar. */
  public double meanPriceJump() {
    return PortableMath.exp(jumpMean + jumpSd * jumpSd / 2) / (1 - jumpSlope * varianceJumpMean)
        - 1;
  }

  public double meanLogJump() {
    return jumpMean + jumpSlope * varianceJumpMean;
  }

  /** The expected sum of squared log jumps in a year. */
  public double jumpVariation() {
    double linked = jumpSlope * varianceJumpMean;
    return intensity * (meanLogJump() * meanLogJump() + linked * linked + jumpSd * jumpSd);
  }

  /** The constant in the drift of V once its jumps are counted. */
  public double totalInflow() {
    return inflow + intensity * varianceJumpMean;
  }
}
