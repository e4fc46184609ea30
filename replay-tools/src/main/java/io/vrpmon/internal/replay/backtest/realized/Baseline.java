package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.report.MarketLevels;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Simple forecasts of realized variance that a model must beat. HAR is Corsi's (2009) regression.
 */
enum Baseline {
  HAR(Fit.LEVELS, Input.REALIZED),
  HAR_VIX(Fit.LEVELS, Input.REALIZED, Input.IMPLIED),
  LOG_HAR(Fit.LOGS, Input.REALIZED),
  LOG_HAR_VIX(Fit.LOGS, Input.REALIZED, Input.IMPLIED),
  LOG_HAR_VIX_LEV(Fit.LOGS, Input.REALIZED, Input.IMPLIED, Input.FALLS),
  LOG_VIX(Fit.LOGS, Input.IMPLIED),
  VIX_SQUARED(Fit.NONE, Input.IMPLIED),
  TRAILING_22(Fit.NONE, Input.MONTH);

  private static final int[] WINDOWS = {1, 5, 22};
  private static final int MIN_TARGETS = 40;

  /** Before a baseline has made errors, it is taken to have made ten of the usual size. */
  private static final double PRIOR_ERRORS = 10;

  private static final double PRIOR_LOG_VARIANCE = 0.4;

  /** This floor on the log error's variance keeps the density finite when the fit is perfect. */
  private static final double MIN_LOG_VARIANCE = 1e-8;

  private enum Fit {
    LEVELS,
    LOGS,
    NONE
  }

  private enum Input {
    REALIZED,
    MONTH,
    IMPLIED,
    FALLS
  }

  private final Fit fit;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Input> inputs;

  Baseline(Fit fit, Input... inputs) {
    this.fit = fit;
    this.inputs = List.of(inputs);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String meaning() {
    return switch (this) {
      case HAR ->
          "Corsi's regression of future realized variance on today's and on its means over 5 and 22 days, refitted each day.";
      case HAR_VIX -> "The regression har, with 30-day implied variance too.";
      case LOG_HAR -> "The regression har, in logarithms.";
      case LOG_HAR_VIX -> "The regression har-vix, in logarithms.";
      case LOG_HAR_VIX_LEV ->
          "The regression log-har-vix, with the mean return over 1, 5 and 22 days where it is negative.";
      case LOG_VIX -> "A regression of log realized variance on log implied variance alone.";
      case VIX_SQUARED -> "The 30-day implied variance as it stands.";
      case TRAILING_22 -> "The mean realized variance of the last 22 days as it stands.";
    };
  }

  /**
   * Each day's forecast, from the targets complete by that day; empty while an input or the past is
   * lacking.
   */
  List<Optional<Lognormal>> forecasts(RealizedSeries series, int horizon) {
    List<double[]> regressors =
        IntStream.range(0, series.size()).mapToObj(day -> regressors(series, day)).toList();
    List<Optional<Lognormal>> forecasts = new ArrayList<>();
    Past past = new Past(regressors.get(0).length);
    for (int day = 0; day < series.size(); day++) {
      int completed = day - horizon;
      if (completed >= 0) {
        past.learn(
            regressors.get(completed), forecasts.get(completed), series.target(completed, horizon));
      }
      forecasts.add(past.forecast(regressors.get(day)));
    }
    return forecasts;
  }

  private double[] regressors(RealizedSeries series, int day) {
    return inputs.stream()
        .flatMapToDouble(
            input ->
                switch (input) {
                  case REALIZED ->
                      IntStream.of(WINDOWS)
                          .mapToDouble(length -> scaled(series.trailingVariance(day, length)));
                  case MONTH -> DoubleStream.of(series.trailingVariance(day, WINDOWS[2]));
                  case IMPLIED ->
                      DoubleStream.of(scaled(MarketLevels.monthImplied(series.day(day))));
                  case FALLS ->
                      IntStream.of(WINDOWS)
                          .mapToDouble(
                              length ->
                                  Math.min(
                                      0, series.trailing(day, length, Baseline::returnOrZero)));
                })
        .toArray();
  }

  private double scaled(double variance) {
    return fit == Fit.LOGS ? StrictMath.log(variance) : variance;
  }

  /** One missing close should not silence the baseline for a month. */
  private static double returnOrZero(Observation day) {
    return day.has(Channel.RETURN) ? day.logReturn() : 0;
  }

  /** What the completed targets have taught. */
  private final class Past {
    private final RunningRegression regression;
    private double smallestTarget = Double.POSITIVE_INFINITY;
    private double errors = PRIOR_ERRORS;
    private double errorSum;
    private double errorSquares = PRIOR_ERRORS * PRIOR_LOG_VARIANCE;

    Past(int regressors) {
      regression = new RunningRegression(regressors);
    }

    void learn(double[] regressors, Optional<Lognormal> forecast, double target) {
      if (isComplete(regressors)) {
        regression.add(regressors, scaled(target));
        smallestTarget = Math.min(smallestTarget, target);
      }
      if (forecast.isPresent()) {
        double error = StrictMath.log(target / forecast.get().mean());
        errors++;
        errorSum += error;
        errorSquares += error * error;
      }
    }

    Optional<Lognormal> forecast(double[] regressors) {
      if (!isComplete(regressors) || (fit != Fit.NONE && regression.count() < MIN_TARGETS)) {
        return Optional.empty();
      }
      double errorVariance = (errorSquares - errorSum * errorSum / errors) / errors;
      return Optional.of(
          switch (fit) {
            case NONE -> new Lognormal(regressors[0], errorVariance);
            case LEVELS ->
                new Lognormal(
                    Math.max(smallestTarget, regression.at(regressors).value()), errorVariance);
            case LOGS -> {
              RunningRegression.Fitted fitted = regression.at(regressors);
              double variance = Math.max(MIN_LOG_VARIANCE, fitted.residualVariance());
              yield new Lognormal(StrictMath.exp(fitted.value() + variance / 2), variance);
            }
          });
    }

    private static boolean isComplete(double[] regressors) {
      return DoubleStream.of(regressors).allMatch(Double::isFinite);
    }
  }
}
