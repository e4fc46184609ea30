package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Weighs one session's data against one branch of the prediction, an input at a time, and updates
 * that branch.
 */
final class Evidence {
  /** A realized variance of zero is read as this, a volatility of 0.1%, and so as an outlier. */
  private static final double MIN_VARIANCE = 1e-6;

  /**
   * Skewness is read from the tenor nearest 30 days, if that is no further off than this factor.
   */
  private static final double MAX_SKEW_TENOR_RATIO = 2.5;

  private static final int MAX_TENORS = 64;

  private final DeskModel model;
  private final Dynamics dynamics;
  private final Measurement measurement;
  private final Map<Double, DeskTerm> terms = new HashMap<>();
  private final double[] loadings = new double[Slot.COUNT];
  private final double[] trial = new double[Slot.COUNT];
  private final List<Quote> quotes = new ArrayList<>();
  private double logRealized;
  private double weekdayEffect;
  private double gap;
  private double noiseScale;
  private double skew;
  private Scales scales = Scales.USUAL;
  private double realizedError;
  private double lastError;
  private double logReturn;

  private record Quote(
      DeskTerm term, ImpliedVariance.Kind kind, double logVariance, double error) {}

  Evidence(DeskModel model) {
    this.model = model;
    dynamics = model.dynamics();
    measurement = model.measurement();
  }

  /** Does the work that all branches share. */
  void read(Observation seen, Scales current) {
    scales = current;
    weekdayEffect = measurement.realized().weekdayEffect(seen.date().getDayOfWeek().getValue());
    logReturn = seen.logReturn() - dynamics.drift() * seen.years();
    logRealized = PortableMath.log(Math.max(seen.realized().variance(), MIN_VARIANCE));
    gap = logRealized - PortableMath.log(Math.max(seen.realized().bipower(), MIN_VARIANCE));
    noiseScale = 1 / Math.sqrt(seen.realized().coverage());
    skew = Double.NaN;
    realizedError = Double.NaN;
    double nearest = MAX_SKEW_TENOR_RATIO;
    for (Cumulants cumulants : seen.cumulants()) {
      double distance =
          Math.max(
              cumulants.days() / DeskTerm.ANCHOR_DAYS, DeskTerm.ANCHOR_DAYS / cumulants.days());
      if (distance < nearest) {
        nearest = distance;
        double skewness = cumulants.third() / (cumulants.second() * Math.sqrt(cumulants.second()));
        skew = PortableMath.log(Math.sqrt(1 + skewness * skewness) - skewness);
      }
    }
    quotes.clear();
    if (terms.size() > MAX_TENORS) {
      terms.clear();
    }
    for (ImpliedVariance implied : seen.implied()) {
      quotes.add(
          new Quote(
              terms.computeIfAbsent(implied.years(), model::deskTerm),
              implied.kind(),
              PortableMath.log(implied.variance())
                  - measurement.weekendEffect(seen.date(), implied.days()),
              measurement.impliedErrorAt(implied.days())));
    }
  }

  /** The log of the first quote over its value at the belief's mean; zero if there is none. */
  double quoteGap(Gaussian belief) {
    return quotes.isEmpty() ? 0 : errorOfTangent(belief.mean, belief, quotes.get(0));
  }

  /** The log density of the return, and of the transformed other inputs. */
  double weigh(Gaussian branch, boolean jumped) {
    double logDensity = 0;
    if (!Double.isNaN(logRealized)) {
      logDensity += weighRealized(branch, jumped);
    }
    if (!Double.isNaN(logReturn)) {
      logDensity += ReturnUpdate.weigh(branch, logReturn);
    }
    for (Quote quote : quotes) {
      logDensity += weighQuote(branch, quote);
    }
    if (!Double.isNaN(skew)) {
      Measurement.Skew rule = measurement.skew();
      Arrays.fill(loadings, 0);
      Arrays.fill(loadings, Slot.FAST, Slot.LEVEL + 1, rule.variance());
      loadings[Slot.TAIL] = 1;
      loadings[Slot.EXCITATION] = rule.intensity();
      logDensity += weighLinear(branch, skew - rule.mean(), rule.error());
    }
    return logDensity;
  }

  /**
   * Log implied variance bends, so a tangent at the prediction overshoots a quote far from it. The
   * tangent is taken again where the first step ends, as in an iterated Kalman filter.
   */
  private double weighQuote(Gaussian branch, Quote quote) {
    double firstError = errorOfTangent(branch.mean, branch, quote);
    branch.meanAfter(ErrorFit.of(firstError, branch.project(loadings), quote.error).slope(), trial);
    return weighError(branch, errorOfTangent(trial, branch, quote), quote.error);
  }

  /** Sets the loadings to the tangent at a point, and returns its error at the branch's mean. */
  private double errorOfTangent(double[] point, Gaussian branch, Quote quote) {
    Arrays.fill(loadings, 0);
    double error =
        quote.logVariance - quote.term.logImplied(point, scales.shock(), quote.kind, loadings);
    for (int i = 0; i < Slot.LASTING; i++) {
      error -= loadings[i] * (branch.mean[i] - point[i]);
    }
    return error;
  }

  private double weighRealized(Gaussian branch, boolean jumped) {
    Measurement.Realized rule = measurement.realized();
    Measurement.Gap gapRule = measurement.gap();
    double logDensity = 0;
    double value = logRealized - rule.logScale() - weekdayEffect;
    double error = rule.errorSd(scales.noise(), jumped);
    Arrays.fill(loadings, 0);
    if (Double.isNaN(gap)) {
      error =
          Math.sqrt(
              error * error
                  + gapRule.weight() * gapRule.weight() * gapRule.error() * gapRule.error());
      loadings[Slot.JUMP] = rule.jump();
    } else {
      loadings[Slot.JUMP] = gapRule.jump();
      logDensity = weighLinear(branch, gap - gapRule.mean(), noiseScale * gapRule.error());
      value -= gapRule.weight() * (gap - gapRule.mean());
      loadings[Slot.JUMP] = rule.jump() - gapRule.weight() * gapRule.jump();
    }
    loadings[Slot.SESSION] = 1;
    loadings[Slot.SCALE] = 1;
    loadings[Slot.RESIDUAL] = 1;
    loadings[Slot.SHOCK] = rule.leverage() * scales.shock();
    logDensity += weighLinear(branch, value, noiseScale * error);
    realizedError = lastError;
    return logDensity;
  }

  /**
   * The standardised error of realized variance in the last branch weighed; NaN if there was none.
   */
  double realizedError() {
    return realizedError;
  }

  private double weighLinear(Gaussian branch, double value, double errorSd) {
    double error = value;
    for (int i = 0; i < Slot.COUNT; i++) {
      error -= loadings[i] * branch.mean[i];
    }
    return weighError(branch, error, errorSd);
  }

  /**
   * Conditions on a combination seen through the outlier mixture, keeping the exact mean and
   * variance.
   */
  private double weighError(Gaussian branch, double error, double errorSd) {
    double prior = branch.project(loadings);
    lastError = error / Math.sqrt(prior + errorSd * errorSd * Measurement.MEAN_VARIANCE);
    ErrorFit fit = ErrorFit.of(error, prior, errorSd);
    branch.update(fit.slope(), fit.curvature());
    return fit.logDensity();
  }
}
