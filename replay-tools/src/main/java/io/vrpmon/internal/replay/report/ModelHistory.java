package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Cells.fixed;
import static io.vrpmon.internal.replay.report.Cells.percent;
import static io.vrpmon.internal.replay.report.MarketLevels.volatilityPoints;

import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import java.time.LocalDate;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One model's rows in the tables of a replay's report, and the warnings about it. */
final class ModelHistory {
  static final List<String> SUMMARY_HEADER =
      List.of(
          "Model",
          "Horizon, days",
          "Implied volatility",
          "Expected volatility",
          "Premium",
          "Verdict",
          "Mean premium",
          "Spot volatility",
          "Jumps a year");

  static final List<String> FORECAST_HEADER =
      List.of(
          "Model",
          "Sessions ahead",
          "Realized volatility",
          "5%",
          "95%",
          "99% value at risk",
          "99% expected shortfall",
          "In interval");

  private static final double CONFIDENCE = 0.99;

  private final String name;
  private final NavigableMap<Integer, Output.Premium> curve = new TreeMap<>();
  private final Map<Integer, Output.Density> varianceAhead = new TreeMap<>();
  private final Map<Integer, Output.TailRisk> lossAhead = new TreeMap<>();
  private final Map<Integer, DoubleSummaryStatistics> covered = new TreeMap<>();

  /** Of each close's premium at the shortest horizon, in points. */
  private final DoubleSummaryStatistics premia = new DoubleSummaryStatistics();

  private int inverted;
  private int sessionsSeenByFit;
  private @Nullable LocalDate fittedThrough;
  private Output.@Nullable State lastState;

  ModelHistory(String name) {
    this.name = name;
  }

  /** Takes an output of a close. */
  void accept(Output output) {
    if (output instanceof Output.State state) {
      lastState = state;
      LocalDate through = state.parametersThrough();
      if (through != null && !state.stamp().date().isAfter(through)) {
        sessionsSeenByFit++;
        fittedThrough = Objects.requireNonNullElse(fittedThrough, through);
      }
    } else if (output instanceof Output.Premium premium) {
      curve.put(premium.horizonDays(), premium);
      if (premium.horizonDays() == curve.firstKey()) {
        premia.accept(premium.points());
        inverted += premium.premium().mean() > 0 ? 1 : 0;
      }
    } else if (output instanceof Output.Density density) {
      if (density.target() == Target.REALIZED_VARIANCE) {
        varianceAhead.put(density.horizonSessions(), density);
      }
      density.tailRisks().stream()
          .filter(risk -> risk.confidence() == CONFIDENCE)
          .forEach(risk -> lossAhead.put(density.horizonSessions(), risk));
    } else if (output instanceof Output.Outcome outcome
        && outcome.target() == Target.REALIZED_VARIANCE) {
      covered
          .computeIfAbsent(outcome.horizonSessions(), horizon -> new DoubleSummaryStatistics())
          .accept(outcome.pit() >= 0.05 && outcome.pit() <= 0.95 ? 1 : 0);
    }
  }

  /** A warning if the parameters were fitted on dates that they were used for. */
  Optional<String> hindsight() {
    return Optional.ofNullable(fittedThrough)
        .map(
            through ->
                "The parameters of %s were fitted on data through %s, so its figures for %s of this replay have hindsight. A backtest has none."
                    .formatted(name, through, Cells.sessions(sessionsSeenByFit)));
  }

  Optional<String> inversion() {
    return PremiumCaveats.ofInversion(name, inverted, (int) premia.getCount());
  }

  /**
   * The model's row of the summary table; empty if it never gave a figure. The pool has no state of
   * its own.
   */
  Optional<List<String>> summary() {
    if (curve.isEmpty()) {
      return Optional.empty();
    }
    Output.Premium last = curve.firstEntry().getValue();
    Optional<Output.State> state = Optional.ofNullable(lastState);
    return Optional.of(
        List.of(
            name,
            String.valueOf(last.horizonDays()),
            volatility(last.impliedVariance()),
            volatility(last.expectedVariance()),
            fixed(last.points(), 1),
            last.isMeasured()
                ? TraderWords.verdict(last.points(), last.percentile())
                : "not measured",
            fixed(premia.getAverage(), 1),
            volatility(state.map(one -> one.variance().mean()).orElse(Double.NaN)),
            fixed(state.map(one -> one.intensity().mean()).orElse(Double.NaN), 1)));
  }

  /** A row for each horizon of the last close's forecasts. */
  Stream<List<String>> forecasts() {
    return varianceAhead.values().stream().map(this::forecastRow);
  }

  private List<String> forecastRow(Output.Density density) {
    int horizon = density.horizonSessions();
    Distribution variance = density.distribution();
    Output.TailRisk risk =
        lossAhead.getOrDefault(horizon, new Output.TailRisk(CONFIDENCE, Double.NaN, Double.NaN));
    DoubleSummaryStatistics held = covered.getOrDefault(horizon, new DoubleSummaryStatistics());
    return List.of(
        name,
        String.valueOf(horizon),
        volatility(variance.mean()),
        volatility(variance.quantile(0.05)),
        volatility(variance.quantile(0.95)),
        percent(TraderWords.shareLost(risk.valueAtRisk()), 1),
        percent(TraderWords.shareLost(risk.expectedShortfall()), 1),
        percent(held.getSum() / held.getCount(), 1));
  }

  private static String volatility(double variance) {
    return fixed(volatilityPoints(variance), 1);
  }
}
