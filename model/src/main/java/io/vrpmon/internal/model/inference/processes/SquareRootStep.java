package io.vrpmon.internal.model.inference.processes;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;

/**
 * One step of dx = (inflow - speed x) dt + volatility sqrt(x) dW as max(0, a normal variable) with
 * the exact mean and variance: the truncated Gaussian scheme of Andersen (2008). Away from zero it
 * is an Euler step; near zero it lacks the upward bias of a floored one.
 */
public final class SquareRootStep {
  /** The normal variable whose positive part is the next state. */
  public record Latent(double mean, double sd) {
    public double next(double shock) {
      return Math.max(0, mean + sd * shock);
    }
  }

  /** With the mean this many standard deviations up, the mass below zero is 1e-9 and ignored. */
  private static final double CLEAR_OF_ZERO = 6;

  private static final double MIN_DISPERSION = 1 / (CLEAR_OF_ZERO * CLEAR_OF_ZERO);
  private static final int KNOTS_PER_UNIT = 128;
  private static final int KNOTS = 30 * KNOTS_PER_UNIT;
  private static final double TRACE_STEP = 1.0 / 256;

  /** The latent mean over its standard deviation, by the log of variance over squared mean. */
  private static final double[] RATIOS = new double[KNOTS + 1];

  /** The latent standard deviation over the state's, likewise. */
  private static final double[] WIDENINGS = new double[KNOTS + 1];

  static {
    Censored last = Censored.at(CLEAR_OF_ZERO + TRACE_STEP);
    for (int k = 0; k <= KNOTS; ) {
      Censored next = Censored.at(last.ratio - TRACE_STEP);
      for (; k <= KNOTS && k <= next.position; k++) {
        double share = (k - last.position) / (next.position - last.position);
        RATIOS[k] = last.ratio - share * TRACE_STEP;
        WIDENINGS[k] = last.widening + share * (next.widening - last.widening);
      }
      last = next;
    }
  }

  private record Censored(double ratio, double position, double widening) {
    static Censored at(double ratio) {
      double mass = StandardNormal.cdf(ratio);
      double mean = StandardNormal.density(ratio) + ratio * mass;
      double variance = ratio * mean + mass - mean * mean;
      return new Censored(ratio, knotOf(variance / (mean * mean)), 1 / Math.sqrt(variance));
    }
  }

  private final double persistence;
  private final double gain;
  private final double noise;

  public SquareRootStep(double inflow, double speed, double volatility, double years) {
    double span = years * LinearDrift.averageDecay(speed * years);
    persistence = 1 - speed * span;
    gain = inflow * span;
    noise = volatility * volatility * span;
  }

  public double mean(double from) {
    return persistence * from + gain;
  }

  public Latent from(double state) {
    double mean = mean(state);
    double variance = noise * (persistence * state + gain / 2);
    if (variance <= MIN_DISPERSION * mean * mean) {
      return new Latent(mean, Math.sqrt(variance));
    }
    double position = Math.min(knotOf(variance / (mean * mean)), KNOTS - 1);
    int k = (int) position;
    double share = position - k;
    double sd = Math.sqrt(variance) * (WIDENINGS[k] + share * (WIDENINGS[k + 1] - WIDENINGS[k]));
    return new Latent(sd * (RATIOS[k] + share * (RATIOS[k + 1] - RATIOS[k])), sd);
  }

  private static double knotOf(double dispersion) {
    return KNOTS_PER_UNIT * PortableMath.log(dispersion / MIN_DISPERSION);
  }
}
