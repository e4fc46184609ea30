package com.example;

import static java.lang.Double.POSITIVE_INFINITY;

import io.vrpmon.spi.Family;
import io.vrpmon.spi.Law;
import io.vrpmon.spi.Parameter;
import io.vrpmon.spi.Shocks;
import io.vrpmon.spi.StateSpace;
import io.vrpmon.spi.VarianceRates;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The GARCH diffusion of Nelson (1990), with leverage and with Merton's (1976) jumps in the price.
 *
 * <pre>
 * dV     = kappa (theta - V) dt + sigma V dW                       (1)
 * d ln S = (mu - V / 2) dt + sqrt(V) dB + J dN,  corr(dB, dW) = rho  (2)
 * </pre>
 *
 * N counts lambda jumps a year, and J is normal with mean mu_J and deviation sigma_J. Under Q the
 * speed is kappa_Q, kappa theta stays, and jumps come lambda_Q times a year.
 */
public final class JumpingGarch implements Family {
  @Override
  public String name() {
    return "jumping-garch";
  }

  @Override
  public List<Parameter> parameters() {
    // Each line is a name, a default, a range and the standard deviation of the prior.
    return List.of(
        new Parameter("mu", 0.06, -1, 1, 0),
        new Parameter("kappa", 4, 0.01, POSITIVE_INFINITY, 3),
        new Parameter("theta", 0.03, 0.0001, POSITIVE_INFINITY, 0.03),
        new Parameter("sigma", 2.2, 0.01, POSITIVE_INFINITY, 1),
        new Parameter("rho", -0.7, -0.99, 0.99, 0.3),
        new Parameter("lambda", 1, 0, 100, 1),
        new Parameter("mu_J", -0.03, -0.5, 0.5, 0),
        new Parameter("sigma_J", 0.04, 0, 0.5, 0),
        new Parameter("kappa_Q", 2.5, 0.01, POSITIVE_INFINITY, 3),
        new Parameter("lambda_Q", 2, 0, 100, 2),
        new Parameter("quote_error", 0.12, 0.01, 1, 0.1));
  }

  @Override
  public StateSpace model(Map<String, Double> values) {
    return new Equations(values);
  }

  private static final class Equations implements StateSpace {
    // The state holds the step's shock and jump too, because the return depends on them.
    private static final int V = 0;
    private static final int SHOCK = 1;
    private static final int JUMP = 2;

    private final double mu, kappa, theta, sigma, rho, lambda, jumpMean, jumpSd;
    private final double kappaQ, lambdaQ, quoteError;

    Equations(Map<String, Double> values) {
      mu = values.get("mu");
      kappa = values.get("kappa");
      theta = values.get("theta");
      sigma = values.get("sigma");
      rho = values.get("rho");
      lambda = values.get("lambda");
      jumpMean = values.get("mu_J");
      jumpSd = values.get("sigma_J");
      kappaQ = values.get("kappa_Q");
      lambdaQ = values.get("lambda_Q");
      quoteError = values.get("quote_error");
    }

    @Override
    public List<String> stateNames() {
      return List.of("V", "shock", "jump");
    }

    @Override
    public double[] initialState(Shocks shocks) {
      return new double[] {theta * StrictMath.exp(shocks.normal()), 0, 0};
    }

    /** Equation 1 as a log-normal step with the exact mean, and the jump of equation 2. */
    @Override
    public void advance(double[] state, double years, Shocks shocks) {
      double mean = theta + (state[V] - theta) * StrictMath.exp(-kappa * years);
      double spread = sigma * Math.sqrt(years);
      state[SHOCK] = shocks.normal();
      state[V] = mean * StrictMath.exp(spread * state[SHOCK] - spread * spread / 2);
      state[JUMP] = shocks.occurs(lambda * years) ? jumpMean + jumpSd * shocks.normal() : 0;
    }

    /** Equation 2, given the variance's shock and the jump. */
    @Override
    public Law logReturn(double[] before, double[] after, double years) {
      double sd = Math.sqrt(before[V] * years);
      double mean = (mu - before[V] / 2) * years + sd * rho * after[SHOCK] + after[JUMP];
      return Law.normal(mean, sd * Math.sqrt(1 - rho * rho));
    }

    @Override
    public Optional<Law> impliedVariance(double modelPrice, double years) {
      return Optional.of(Law.logNormal(modelPrice, quoteError));
    }

    /** Expected variance reverts from V to its level, under each measure at its own speed. */
    @Override
    public Function<double[], VarianceRates> varianceTerm(double years) {
      double weightP = -StrictMath.expm1(-kappa * years) / (kappa * years);
      double weightQ = -StrictMath.expm1(-kappaQ * years) / (kappaQ * years);
      double thetaQ = kappa * theta / kappaQ;
      double square = jumpMean * jumpMean + jumpSd * jumpSd;
      double logJump = 2 * (StrictMath.expm1(jumpMean + jumpSd * jumpSd / 2) - jumpMean);
      return state -> {
        double p = theta + weightP * (state[V] - theta);
        double q = thetaQ + weightQ * (state[V] - thetaQ);
        return new VarianceRates(p, lambda * square, q, lambdaQ * square, q + lambdaQ * logJump);
      };
    }

    @Override
    public double variance(double[] state) {
      return state[V];
    }

    @Override
    public double intensity(double[] state) {
      return lambda;
    }

    @Override
    public double returnJump(double[] state) {
      return state[JUMP];
    }
  }
}
