package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;

/**
 * What the filters need of the model: the physical law of Fulop and Li (2015, equations 17 to 20),
 * in annual units.
 *
 * @param drift the expected return, mu
 * @param returnJumpMean mu_J
 * @param returnJumpSd sigma_J
 * @param correlation rho, between the shocks to the return and to the variance
 * @param varianceJumpMean mu_v
 * @param excitation beta, by which a jump raises the intensity
 * @param measurementSd sigma_e, the standard deviation of the error in a log variance rate
 */
public record Coefficients(
    double drift,
    double returnJumpMean,
    double returnJumpSd,
    double correlation,
    double varianceJumpMean,
    double excitation,
    Diffusion variance,
    Diffusion intensity,
    double measurementSd) {

  /** The least variance or intensity. An Euler step can cross zero; the process cannot. */
  public static final double FLOOR = 1e-6;

  /** The most that the chance of a jump in one step can be, however high the intensity. */
  static final double MAX_JUMP_CHANCE = 0.99;

  /** dX = meanReversion (level - X) dt + volatility X^(elasticity / 2) dZ. */
  public record Diffusion(
      double meanReversion, double level, double volatility, double elasticity) {
    /** One Euler step, for a standard normal shock. It may cross zero. */
    public double step(double x, double years, double shock) {
      return x * persistence(years)
          + inflow(years)
          + volatility * scale(x) * Math.sqrt(years) * shock;
    }

    /** The factor X^(elasticity / 2) on the shock. */
    public double scale(double x) {
      if (elasticity == 2) {
        return x;
      }
      return elasticity == 1 ? Math.sqrt(x) : PortableMath.pow(x, elasticity / 2);
    }

    /** The part of a step's drift that does not depend on X. */
    public double inflow(double years) {
      return meanReversion * level * years;
    }

    /** The share of X that a step's drift leaves. */
    double persistence(double years) {
      return 1 - meanReversion * years;
    }

    /** The variance of a step's shock where X is 1. */
    double unitVariance(double years) {
      return volatility * volatility * years;
    }

    /** E[X^elasticity] exceeds E[X]^elasticity by about this times X's squared relative spread. */
    double convexity() {
      return elasticity * (elasticity - 1) / 2;
    }
  }

  /** The probability of a jump in one step, which holds at most one. */
  public static double jumpChance(double intensity, double years) {
    return Math.min(intensity * years, MAX_JUMP_CHANCE);
  }

  /** The mean relative price change at a jump, the paper's k(1). */
  public double compensator() {
    return StrictMath.expm1(returnJumpMean + returnJumpSd * returnJumpSd / 2);
  }
}
