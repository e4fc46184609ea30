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
  private static final double SDS_ABOVE_ZERO = 6;

  private static final double MIN_DISPERSION = 1 / (SDS_ABOVE_ZERO * SDS_ABOVE_ZERO);
  private static final int KNOTS_PER_UNIT = 128;
  private static final int KNOTS = 30 * KNOTS_PER_UNIT;
  private static final double TABULATION_STEP = 1.0 / 256;

  /**
   * The latent mean over its standard deviation. The knots are evenly spaced in the log of the
   * dispersion, which is the next state's variance over its squared mean.
   */
  private static final double[] MEAN_OVER_SD = new double[KNOTS + 1];

  /** The latent standard deviation over the next state's, at the same knots. */
  private static final double[] SD_RATIOS = new double[KNOTS + 1];

  static {
    Censored last = Censored.at(SDS_ABOVE_ZERO + TABULATION_STEP);
    for (int k = 0; k <= KNOTS; ) {
      Censored next = Censored.at(last.ratio - TABULATION_STEP);
      for (; k <= KNOTS && k <= next.position; k++) {
        double share = (k - last.position) / (next.position - last.position);
        MEAN_OVER_SD[k] = last.ratio - share * TABULATION_STEP;
        SD_RATIOS[k] = last.sdRatio + share * (next.sdRatio - last.sdRatio);
      }
      last = next;
    }
  }

  /**
   * The positive part of a normal variable whose mean is {@code ratio} standard deviations. The
   * tables invert the map from that ratio to the dispersion.
   */
  private record Censored(double ratio, double position, double sdRatio) {
    static Censored at(double ratio) {
      double mass = StandardNormal.cdf(ratio);
      double mean = StandardNormal.density(ratio) + ratio * mass;
      double variance = ratio * mean + mass - mean * mean;
      return new Censored(ratio, knotOf(variance / (mean * mean)), 1 / Math.sqrt(variance));
    }
  }

  private final double persistence;
  private final double inflowPerStep;
  private final double varianceScale;

  public SquareRootStep(double inflow, double speed, double volatility, double years) {
    double span = years * LinearDrift.averageDecay(speed * years);
    persistence = 1 - speed * span;
    inflowPerStep = inflow * span;
    varianceScale = volatility * volatility * span;
  }

  public double mean(double from) {
    return persistence * from + inflowPerStep;
  }

  public Latent from(double state) {
    double mean = mean(state);
    double variance = varianceScale * (persistence * state + inflowPerStep / 2);
    if (variance <= MIN_DISPERSION * mean * mean) {
      return new Latent(mean, Math.sqrt(variance));
    }
    double position = Math.min(knotOf(variance / (mean * mean)), KNOTS - 1);
    int k = (int) position;
    double share = position - k;
    double sd = Math.sqrt(variance) * (SD_RATIOS[k] + share * (SD_RATIOS[k + 1] - SD_RATIOS[k]));
    return new Latent(sd * (MEAN_OVER_SD[k] + share * (MEAN_OVER_SD[k + 1] - MEAN_OVER_SD[k])), sd);
  }

  private static double knotOf(double dispersion) {
    return KNOTS_PER_UNIT * PortableMath.log(dispersion / MIN_DISPERSION);
  }
}
