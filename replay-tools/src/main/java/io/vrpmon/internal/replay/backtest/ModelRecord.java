package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.replay.backtest.realized.Prediction;
import io.vrpmon.internal.replay.backtest.realized.RealizedScores;
import io.vrpmon.internal.replay.backtest.risk.Exceptions;
import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import io.vrpmon.internal.replay.backtest.risk.ScoredDay;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** What one model, or the pool, published about the test sessions. */
final class ModelRecord implements RealizedScores.Forecaster {
  private record Made(LocalDate date, int horizon) {}

  private record Interval(double mean, double q05, double q95) {}

  private final LocalDate testFrom;
  private final Map<Made, Interval> variances = new HashMap<>();
  private final Map<Made, Prediction.DensityScores> densityScores = new HashMap<>();
  private final Map<Made, List<Output.TailRisk>> openRisks = new HashMap<>();
  private final Map<Integer, List<Exceptions.Trial>> trials = new HashMap<>();
  private final Map<LocalDate, Double> premia = new HashMap<>();
  private final Map<LocalDate, Double> expected = new HashMap<>();
  private final Map<LocalDate, Double> intensities = new HashMap<>();
  private final Map<LocalDate, Double> riskAversion = new HashMap<>();
  private final DoubleSummaryStatistics swapsCovered = new DoubleSummaryStatistics();
  private final Set<String> firingNow = new HashSet<>();
  private final Map<String, Set<LocalDate>> firing = new HashMap<>();

  ModelRecord(LocalDate testFrom) {
    this.testFrom = testFrom;
  }

  void accept(Output output) {
    LocalDate date = output.stamp().date();
    if (output instanceof Output.Alert alert) {
      firingNow.remove(alert.rule());
      if (alert.firing()) {
        firingNow.add(alert.rule());
      }
    } else if (output instanceof Output.Outcome outcome) {
      settle(outcome);
    } else if (output instanceof Output.Premium premium
        && premium.horizonDays() == Forecast.PREMIUM_DAYS) {
      expected.put(date, premium.expectedVariance());
      if (!date.isBefore(testFrom)) {
        premia.put(date, premium.premium().mean());
      }
    } else if (date.isBefore(testFrom)) {
      return;
    } else if (output instanceof Output.State state) {
      intensities.put(date, state.intensity().mean());
    } else if (output instanceof Output.RiskAversion aversion
        && aversion.horizonSessions() == 0
        && aversion.measure().equals(StateFunction.RISK_AVERSION)) {
      riskAversion.put(date, aversion.mean());
    } else if (output instanceof Output.Density density) {
      open(new Made(date, density.horizonSessions()), density);
    }
  }

  /** Notes which rules are firing at a session's close. */
  void endSession(LocalDate date) {
    if (!date.isBefore(testFrom)) {
      firingNow.forEach(rule -> firing.computeIfAbsent(rule, name -> new HashSet<>()).add(date));
    }
  }

  /** What it said at each of the given closes. The pool has no state, and so no spike alert. */
  List<ScoredDay> scored(List<MarketDay> days) {
    Set<LocalDate> spiking = firing(AlertRules.Rule.INTENSITY_SPIKE.label());
    List<ScoredDay> scored = new ArrayList<>();
    boolean wasOn = false;
    for (MarketDay day : days) {
      boolean on = spiking.contains(day.date());
      ScoredDay.Spike started = wasOn ? ScoredDay.Spike.STILL_ON : ScoredDay.Spike.STARTED;
      ScoredDay.Spike off = intensities.isEmpty() ? ScoredDay.Spike.NO_RULE : ScoredDay.Spike.OFF;
      scored.add(
          new ScoredDay(
              day,
              expected.getOrDefault(day.date(), Double.NaN),
              premia.getOrDefault(day.date(), Double.NaN),
              intensities.getOrDefault(day.date(), Double.NaN),
              riskAversion.getOrDefault(day.date(), Double.NaN),
              on ? started : off));
      wasOn = on;
    }
    return scored;
  }

  @Override
  public Optional<Prediction> prediction(
      LocalDate date, int horizon, double outcome, boolean scoreDensity) {
    Made made = new Made(date, horizon);
    return Optional.ofNullable(variances.get(made))
        .map(
            one ->
                new Prediction(
                    date,
                    one.mean,
                    one.q05,
                    one.q95,
                    outcome,
                    scoreDensity ? densityScores.get(made) : null));
  }

  List<Exceptions.Trial> trials(int horizon, double confidence) {
    return trials.getOrDefault(horizon, List.of()).stream()
        .filter(trial -> trial.risk().confidence() == confidence)
        .toList();
  }

  /** The share of 30-day swap variances that fell in their 90% intervals; NaN with none. */
  double swapCoverage() {
    return swapsCovered.getSum() / swapsCovered.getCount();
  }

  /** The 30-day expected variance by date, from before the test too. */
  Map<LocalDate, Double> expected() {
    return expected;
  }

  /** The 30-day premium by date. */
  Map<LocalDate, Double> premia() {
    return premia;
  }

  /** The sessions at whose close a rule was firing. */
  Set<LocalDate> firing(String rule) {
    return firing.getOrDefault(rule, Set.of());
  }

  private void open(Made made, Output.Density density) {
    Distribution distribution = density.distribution();
    if (density.target() == Target.REALIZED_VARIANCE) {
      variances.put(
          made,
          new Interval(
              distribution.mean(), distribution.quantile(0.05), distribution.quantile(0.95)));
    } else if (density.target() == Target.RETURN) {
      openRisks.put(made, density.tailRisks());
    }
  }

  private void settle(Output.Outcome outcome) {
    Made made = new Made(outcome.forecastDate(), outcome.horizonSessions());
    if (outcome.target() == Target.REALIZED_VARIANCE) {
      densityScores.put(
          made, new Prediction.DensityScores(outcome.pit(), outcome.logScore(), outcome.crps()));
    } else if (outcome.target() == Target.SWAP_VARIANCE && !made.date.isBefore(testFrom)) {
      swapsCovered.accept(outcome.pit() >= 0.05 && outcome.pit() <= 0.95 ? 1 : 0);
    } else if (outcome.target() == Target.RETURN) {
      for (Output.TailRisk risk :
          Objects.requireNonNullElse(openRisks.remove(made), List.<Output.TailRisk>of())) {
        trials
            .computeIfAbsent(made.horizon, horizon -> new ArrayList<>())
            .add(new Exceptions.Trial(made.date, risk, -outcome.outcome()));
      }
    }
  }
}
