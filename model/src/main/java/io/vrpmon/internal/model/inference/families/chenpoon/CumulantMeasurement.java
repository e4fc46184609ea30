package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;
import io.vrpmon.internal.model.market.journal.Cumulants;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The measurement equation of Chen and Poon (2013, equation 6): implied cumulants are affine in the
 * state, with normal errors.
 */
final class CumulantMeasurement {
  static final double TWO_MONTHS = 61;
  static final double THREE_MONTHS = 91;

  /**
   * Tenors shorter than this are used only when there is no other, since the paper finds them
   * noisy.
   */
  private static final double SHORT_DAYS = 45;

  /** One tenor's second and third cumulants, and the standard deviations of their errors. */
  record Tenor(CumulantLoading second, CumulantLoading third, double secondSd, double thirdSd) {}

  /**
   * The likelihood of one session's cumulants. Its logarithm is constant + shift . x - x' precision
   * x / 2, for x the variance and the intensity.
   */
  static final class Likelihood {
    private double variancePrecision;
    private double crossPrecision;
    private double intensityPrecision;
    private double varianceShift;
    private double intensityShift;
    private double constant;

    private void add(CumulantLoading loading, double observed, double sd) {
      double b = loading.onVariance() / sd;
      double c = loading.onIntensity() / sd;
      double error = observed - loading.constant();
      variancePrecision += b * b;
      crossPrecision += b * c;
      intensityPrecision += c * c;
      varianceShift += b * error / sd;
      intensityShift += c * error / sd;
      constant += StandardNormal.logDensity(error, sd * sd);
    }

    double logDensity(double variance, double intensity) {
      return constant
          + intensity * (intensityShift - intensityPrecision * intensity / 2)
          + onVariance(intensity).log(variance);
    }

    /** The likelihood of the variance, given the intensity. */
    GaussianLikelihood onVariance(double intensity) {
      return new GaussianLikelihood(variancePrecision, varianceShift - crossPrecision * intensity);
    }

    /**
     * The likelihood of the intensity, with the variance integrated out as a normal variable that
     * could go below zero.
     */
    GaussianLikelihood onIntensity(SquareRootStep.Latent variance) {
      double priorVariance = variance.sd() * variance.sd();
      double gain = crossPrecision / (1 + variancePrecision * priorVariance);
      return new GaussianLikelihood(
          Math.max(0, intensityPrecision - gain * crossPrecision * priorVariance),
          intensityShift - gain * (variance.mean() + varianceShift * priorVariance));
    }
  }

  private final SelfExcitingLaw riskNeutral;
  private final Parameters parameters;
  private final Map<Double, Tenor> tenors = new ConcurrentHashMap<>();

  CumulantMeasurement(SelfExcitingLaw riskNeutral, Parameters parameters) {
    this.riskNeutral = riskNeutral;
    this.parameters = parameters;
  }

  Likelihood read(List<Cumulants> observed) {
    boolean hasLong = observed.stream().anyMatch(one -> one.days() >= SHORT_DAYS);
    Likelihood likelihood = new Likelihood();
    for (Cumulants one : observed) {
      if (one.days() >= SHORT_DAYS || !hasLong) {
        Tenor tenor = tenor(one.days());
        likelihood.add(tenor.second, one.second(), widened(tenor.secondSd, one.secondError()));
        likelihood.add(tenor.third, one.third(), widened(tenor.thirdSd, one.thirdError()));
      }
    }
    return likelihood;
  }

  private static double widened(double sd, double extrapolationError) {
    return extrapolationError == 0
        ? sd
        : Math.sqrt(sd * sd + extrapolationError * extrapolationError);
  }

  /**
   * The loadings and errors at a tenor. The errors are those of the nearer of the paper's two
   * tenors, scaled as a diffusion's cumulants are: the second with the tenor, the third with its
   * square.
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
