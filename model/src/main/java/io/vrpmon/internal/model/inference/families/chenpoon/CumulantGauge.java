package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;
import io.vrpmon.internal.model.market.journal.Cumulants;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Equation 6 of Chen and Poon (2013): implied cumulants as noisy readings of the state. */
final class CumulantGauge {
  static final double TWO_MONTHS = 61;
  static final double THREE_MONTHS = 91;

  /** Shorter tenors are used only when there is no other, as the paper finds them noisy. */
  private static final double SHORT_DAYS = 45;

  /** One tenor's second and third cumulants, and the standard deviations of their errors. */
  record Tenor(CumulantLoading second, CumulantLoading third, double secondSd, double thirdSd) {}

  /** One session's evidence: its log density is a quadratic form in the state. */
  static final class Reading {
    private double varianceSquare;
    private double cross;
    private double intensitySquare;
    private double varianceShift;
    private double intensityShift;
    private double constant;

    private void add(CumulantLoading loading, double observed, double sd) {
      double b = loading.onVariance() / sd;
      double c = loading.onIntensity() / sd;
      double error = observed - loading.constant();
      varianceSquare += b * b;
      cross += b * c;
      intensitySquare += c * c;
      varianceShift += b * error / sd;
      intensityShift += c * error / sd;
      constant += StandardNormal.logDensity(error, sd * sd);
    }

    double logDensity(double variance, double intensity) {
      return constant
          + intensity * (intensityShift - intensitySquare * intensity / 2)
          + onVariance(intensity).log(variance);
    }

    GaussianLikelihood onVariance(double intensity) {
      return new GaussianLikelihood(varianceSquare, varianceShift - cross * intensity);
    }

    /** With a normal variance integrated out, as if it could go below zero. */
    GaussianLikelihood onIntensity(SquareRootStep.Latent variance) {
      double spread = variance.sd() * variance.sd();
      double gain = cross / (1 + varianceSquare * spread);
      return new GaussianLikelihood(
          Math.max(0, intensitySquare - gain * cross * spread),
          intensityShift - gain * (variance.mean() + varianceShift * spread));
    }
  }

  private final SelfExcitingLaw riskNeutral;
  private final Parameters parameters;
  private final Map<Double, Tenor> tenors = new ConcurrentHashMap<>();

  CumulantGauge(SelfExcitingLaw riskNeutral, Parameters parameters) {
    this.riskNeutral = riskNeutral;
    this.parameters = parameters;
  }

  Reading read(List<Cumulants> observed) {
    boolean hasLong = observed.stream().anyMatch(one -> one.days() >= SHORT_DAYS);
    Reading reading = new Reading();
    for (Cumulants one : observed) {
      if (one.days() >= SHORT_DAYS || !hasLong) {
        Tenor tenor = tenor(one.days());
        reading.add(tenor.second, one.second(), tenor.secondSd);
        reading.add(tenor.third, one.third(), tenor.thirdSd);
      }
    }
    return reading;
  }

  /**
   * Errors are those of the nearer of the paper's two tenors, scaled as a diffusion's cumulants
   * are: the second with the tenor, the third with its square.
   */
  Tenor tenor(double days) {
    return tenors.computeIfAbsent(
        days,
        key -> {
          List<CumulantLoading> loadings =
              CumulantLoading.firstThree(riskNeutral, days / Units.DAYS_PER_YEAR);
          boolean near = days < (TWO_MONTHS + THREE_MONTHS) / 2;
          double scale = days / (near ? TWO_MONTHS : THREE_MONTHS);
          return new Tenor(
              loadings.get(1),
              loadings.get(2),
              parameters.get(near ? "sigma_22" : "sigma_23") * scale,
              parameters.get(near ? "sigma_32" : "sigma_33") * scale * scale);
        });
  }
}
