package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.processes.LinearDrift;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Corrects a model's forecasts of realized variance by their own past errors, as weather
 * forecasters do (Glahn and Lowry, 1972). A filter fitted mostly to option prices can miss realized
 * variance on one side for months. This is a recursive gamma regression, whose loss is QLIKE, of
 * the next session's outcome over its forecast.
 */
final class RealizedCorrection {
  /**
   * A constant; the forecast, a short and a long implied variance, each over the month's; and the
   * recent error.
   */
  private static final int TERMS = 5;

  private static final double PRIOR_VARIANCE = 0.09;
  private static final double DRIFT_VARIANCE = 1e-5;
  private static final double OUTCOME_VARIANCE = 0.7;

  /** An outcome counts as at most this multiple, or this fraction, of its forecast. */
  private static final double MAX_RATIO = 9;

  private static final double MAX_LOG_CORRECTION = 1;
  private static final int CENTRE_MEMORY = 1000;
  private static final int ERROR_MEMORY = 60;

  /** The correction is learned one session ahead, and is taken to fade at this rate a session. */
  private static final double FADING = 0.35;

  private final List<FadingMoments> centres =
      Stream.generate(() -> new FadingMoments(CENTRE_MEMORY)).limit(TERMS - 1).toList();
  private final FadingMoments errors = new FadingMoments(ERROR_MEMORY);
  private final double[][] covariance = new double[TERMS][TERMS];
  private double[] coefficients = new double[TERMS];
  private double[] terms = new double[TERMS];
  private double uncorrected = Double.NaN;

  RealizedCorrection() {
    for (int i = 0; i < TERMS; i++) {
      covariance[i][i] = PRIOR_VARIANCE;
    }
  }

  List<Forecast> apply(Observation closed, List<Forecast> forecasts) {
    if (closed.realized().variance() > 0 && uncorrected > 0) {
      learn(closed.realized().variance() / uncorrected);
    }
    uncorrected = forecasts.get(0).of(Target.REALIZED_VARIANCE).mean();
    double month = implied(closed, 20, 60);
    double[] raw = {
      PortableMath.log(uncorrected / month),
      PortableMath.log(implied(closed, 0, 20) / month),
      PortableMath.log(implied(closed, 60, 200) / month),
      errors.count() > 0 ? errors.mean() : Double.NaN
    };
    terms[0] = 1;
    for (int i = 0; i < raw.length; i++) {
      terms[i + 1] = 0;
      if (Double.isFinite(raw[i])) {
        centres.get(i).add(raw[i]);
        terms[i + 1] = raw[i] - centres.get(i).mean();
      }
    }
    double correction = logCorrection();
    return forecasts.stream()
        .map(
            forecast ->
                forecast.withRealizedTimes(
                    PortableMath.exp(
                        correction
                            * LinearDrift.averageDecay(FADING * (forecast.horizonSessions() - 1)))))
        .toList();
  }

  void skip() {
    uncorrected = Double.NaN;
  }

  private void learn(double ratio) {
    double surprise = Math.min(MAX_RATIO, ratio * PortableMath.exp(-logCorrection())) - 1;
    double[] gain = new double[TERMS];
    Arrays.setAll(gain, i -> timesTerms(covariance[i]));
    double variance = timesTerms(gain) + OUTCOME_VARIANCE;
    for (int i = 0; i < TERMS; i++) {
      coefficients[i] += gain[i] * surprise / variance;
      for (int j = 0; j < TERMS; j++) {
        covariance[i][j] -= gain[i] * gain[j] / variance;
      }
      covariance[i][i] += covariance[i][i] < PRIOR_VARIANCE ? DRIFT_VARIANCE : 0;
    }
    errors.add(PortableMath.log(Math.max(1 / MAX_RATIO, Math.min(MAX_RATIO, ratio))));
  }

  private double logCorrection() {
    return Math.max(-MAX_LOG_CORRECTION, Math.min(MAX_LOG_CORRECTION, timesTerms(coefficients)));
  }

  private double timesTerms(double[] row) {
    double sum = 0;
    for (int i = 0; i < TERMS; i++) {
      sum += row[i] * terms[i];
    }
    return sum;
  }

  /** At the shortest tenor within the range; NaN if there is none. */
  private static double implied(Observation seen, double fromDays, double toDays) {
    return seen.implied().stream()
        .filter(one -> one.days() >= fromDays && one.days() < toDays)
        .min(Comparator.comparingDouble(ImpliedVariance::days))
        .map(ImpliedVariance::variance)
        .orElse(Double.NaN);
  }

  void save(StateWriter out) {
    centres.forEach(centre -> centre.save(out));
    errors.save(out);
    Stream.of(covariance).forEach(out::writeDoubles);
    out.writeDoubles(coefficients).writeDoubles(terms).writeDouble(uncorrected);
  }

  void restore(StateReader in) {
    centres.forEach(centre -> centre.restore(in));
    errors.restore(in);
    Arrays.setAll(covariance, i -> in.readDoubles());
    coefficients = in.readDoubles();
    terms = in.readDoubles();
    uncorrected = in.readDouble();
  }
}
