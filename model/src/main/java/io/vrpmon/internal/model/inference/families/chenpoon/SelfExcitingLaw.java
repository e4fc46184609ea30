package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.processes.LinearDrift;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;

/**
 * Equation 1 of Chen and Poon (2013) under P, or equation 2 under Q. Return jumps are double
 * exponential, and a downward one raises the intensity by an exponential amount.
 *
 * @param upChance p, the probability that a jump is upward
 * @param upSize eta_u, the mean size of an upward jump
 * @param downSize eta_d, the mean size of a downward jump
 * @param excitation eta, the mean rise of the intensity at a downward jump
 */
record SelfExcitingLaw(
    Factor variance,
    double correlation,
    Factor intensity,
    double upChance,
    double upSize,
    double downSize,
    double excitation) {

  /** A square-root diffusion with drift inflow - speed x: inflow is kappa theta under P and Q. */
  record Factor(double inflow, double speed, double volatility) {
    Factor underQ(double gamma) {
      return new Factor(inflow, speed + gamma * volatility, volatility);
    }

    SquareRootStep step(double years) {
      return new SquareRootStep(inflow, speed, volatility, years);
    }
  }

  SelfExcitingLaw {
    if (!(upSize < 1)) {
      throw new InvalidInputException("eta_u must be under 1, under P and Q, not " + upSize);
    }
  }

  static SelfExcitingLaw physical(Parameters values) {
    return new SelfExcitingLaw(
        factor(values, "v"),
        values.get("rho"),
        factor(values, "lambda"),
        values.get("p"),
        values.get("eta_u"),
        values.get("eta_d"),
        values.get("eta"));
  }

  private static Factor factor(Parameters values, String name) {
    double speed = values.get("kappa_" + name);
    return new Factor(speed * values.get("theta_" + name), speed, values.get("sigma_" + name));
  }

  /**
   * The law under Q (section 2.1.1). Jump sizes are tilted exponentially, and the intensity is left
   * as it is.
   */
  SelfExcitingLaw riskNeutral(Parameters values) {
    double jumpRiskPrice = values.get("gamma_Jx");
    double up = Checks.positive(1 + jumpRiskPrice * upSize, "1 + gamma_Jx eta_u");
    double down = Checks.positive(1 - jumpRiskPrice * downSize, "1 - gamma_Jx eta_d");
    double rise = 1 + values.get("gamma_Jlambda") * excitation;
    return new SelfExcitingLaw(
        variance.underQ(values.get("gamma_v")),
        correlation,
        intensity.underQ(values.get("gamma_lambda")),
        upChance * down / (upChance * down + (1 - upChance) * up),
        upSize / up,
        downSize / down,
        excitation / Checks.positive(rise, "1 + gamma_Jlambda eta"));
  }

  /** The mean rise of the intensity at a jump of either sign. */
  double feedback() {
    return (1 - upChance) * excitation;
  }

  /** The speed at which the expected intensity reverts, once feedback is counted. */
  double effectiveSpeed() {
    return intensity.speed - feedback();
  }

  double meanPriceJump() {
    return upChance / (1 - upSize) + (1 - upChance) / (1 + downSize) - 1;
  }

  /** E[J^order] for the jump J of the log price. */
  double jumpMoment(int order) {
    double up = upChance;
    double down = 1 - upChance;
    for (int n = 1; n <= order; n++) {
      up *= n * upSize;
      down *= -n * downSize;
    }
    return up + down;
  }

  /** E[exp(J) - 1 - J]: half of what a jump adds to the log contract. */
  double convexity() {
    return meanPriceJump() - jumpMoment(1);
  }

  /** The expected averages of v (row 0) and lambda (row 1), as loadings on v, lambda and 1. */
  double[][] averages(double years) {
    double[][] drift = {
      {-variance.speed, 0, variance.inflow}, {0, -effectiveSpeed(), intensity.inflow}, {0, 0, 0}
    };
    return LinearDrift.over(drift, years).average();
  }
}
