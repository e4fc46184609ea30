package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Cells.column;
import static io.vrpmon.internal.replay.report.Cells.fixed;
import static io.vrpmon.internal.replay.report.Cells.percent;
import static io.vrpmon.internal.replay.report.MarketLevels.variancePoints;
import static io.vrpmon.internal.replay.report.MarketLevels.volatilityPoints;

import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** One model's part of a replay's report. */
final class ModelHistory {
  static final List<String> SUMMARY_HEADER =
      List.of(
          "Model",
          "Horizon, days",
          "Expected volatility",
          "Priced volatility",
          "Premium",
          "Mean premium",
          "Spot volatility",
          "Jumps a year");

  private static final double CONFIDENCE = 0.99;
  private static final int QUARTER_SESSIONS = 63;
  private static final double MOSTLY = 0.75;

  private final String name;
  private final ZoneId zone;
  private final List<Output.State> states = new ArrayList<>();
  private final List<Output.State> nowcasts = new ArrayList<>();

  /** Each session's premium at the shortest horizon. */
  private final List<Output.Premium> premia = new ArrayList<>();

  private final NavigableMap<Integer, Output.Premium> curve = new TreeMap<>();
  private final Map<Integer, Output.Density> varianceAhead = new TreeMap<>();
  private final Map<Integer, Output.TailRisk> lossAhead = new TreeMap<>();
  private final Map<Integer, List<Double>> variancePits = new TreeMap<>();

  ModelHistory(String name, ZoneId zone) {
    this.name = name;
    this.zone = zone;
  }

  void accept(Output output) {
    if (output instanceof Output.State state) {
      if (!nowcasts.isEmpty() && !nowcasts.get(0).stamp().date().equals(state.stamp().date())) {
        nowcasts.clear();
      }
      (state.stamp().isFinal() ? states : nowcasts).add(state);
    } else if (output instanceof Output.Premium premium && premium.stamp().isFinal()) {
      curve.put(premium.horizonDays(), premium);
      if (premium.horizonDays() == curve.firstKey()) {
        premia.add(premium);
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
      variancePits
          .computeIfAbsent(outcome.horizonSessions(), horizon -> new ArrayList<>())
          .add(outcome.pit());
    }
  }

  /** A warning if the parameters were fitted on dates that they were used for. */
  Optional<String> hindsight() {
    List<Output.State> seen =
        states.stream()
            .filter(
                state ->
                    state.parametersThrough() != null
                        && !state.stamp().date().isAfter(state.parametersThrough()))
            .toList();
    return seen.stream()
        .findFirst()
        .map(
            state ->
                "The parameters of %s were fitted on data through %s, so its figures for %s of this replay have hindsight. A backtest has none."
                    .formatted(name, state.parametersThrough(), Cells.sessions(seen.size())));
  }

  /** A warning if the premium is mostly positive, which a market's is only in spells. */
  Optional<String> inversion() {
    long positive = premia.stream().filter(one -> one.premium().mean() > 0).count();
    return premia.size() < QUARTER_SESSIONS || positive <= MOSTLY * premia.size()
        ? Optional.empty()
        : Optional.of(
            "The premium of %s is positive on %s of %s, which suggests parameters or units that do not suit this market."
                .formatted(name, positive, Cells.sessions(premia.size())));
  }

  /**
   * The model's row of the summary table; empty if it never gave a figure. The pool has no state of
   * its own.
   */
  Optional<List<String>> summary() {
    if (premia.isEmpty()) {
      return Optional.empty();
    }
    Output.Premium last = premia.get(premia.size() - 1);
    Optional<Output.State> state = states.stream().reduce((earlier, later) -> later);
    return Optional.of(
        List.of(
            name,
            String.valueOf(last.horizonDays()),
            volatility(last.expectedVariance()),
            volatility(last.impliedVariance()),
            points(last.premium().mean()),
            points(
                premia.stream().mapToDouble(one -> one.premium().mean()).average().orElseThrow()),
            volatility(state.map(one -> one.variance().mean()).orElse(Double.NaN)),
            fixed(state.map(one -> one.intensity().mean()).orElse(Double.NaN), 1)));
  }

  void write(HtmlPage page) {
    page.heading(name);
    if (premia.size() > 1) {
      Chart chart =
          Chart.overDates(
              "Variance risk premium, " + curve.firstKey() + " days", "variance points");
      page.chart(
          banded(
              chart,
              column(premia, ModelHistory::day),
              premia,
              Output.Premium::premium,
              MarketLevels::variancePoints));
    }
    if (states.size() > 1) {
      page.charts(
          stateCharts(
              states,
              column(states, ModelHistory::day),
              (title, unit) -> Chart.overDates(title, unit).logScale()));
    }
    if (nowcasts.size() > 1) {
      double[] hours =
          column(
              nowcasts,
              state -> LocalTime.ofInstant(state.stamp().time(), zone).toSecondOfDay() / 3600.0);
      page.charts(
          stateCharts(
              nowcasts,
              hours,
              (title, unit) ->
                  Chart.overNumbers(
                      title + " during " + nowcasts.get(0).stamp().date(), "hour, " + zone, unit)));
    }
    if (!curve.isEmpty()) {
      page.paragraph(
              "The premium by horizon at the close of "
                  + curve.firstEntry().getValue().stamp().date()
                  + ".")
          .table(
              List.of(
                  "Days",
                  "Expected volatility",
                  "Priced volatility",
                  "Premium",
                  "5%",
                  "95%",
                  "From diffusion",
                  "From jumps"),
              curve.values().stream().map(ModelHistory::curveRow).toList());
    }
    if (!varianceAhead.isEmpty()) {
      page.paragraph(
              "Forecasts at that close. The last column says how often the 90% interval held realized variance in this replay.")
          .table(
              List.of(
                  "Sessions ahead",
                  "Realized volatility",
                  "5%",
                  "95%",
                  "99% value at risk",
                  "99% expected shortfall",
                  "In interval"),
              varianceAhead.values().stream().map(this::forecastRow).toList());
    }
  }

  private static List<Chart> stateCharts(
      List<Output.State> shown, double[] x, BiFunction<String, String, Chart> blank) {
    Chart volatility =
        banded(
            blank.apply("Spot volatility", "volatility points"),
            x,
            shown,
            Output.State::variance,
            MarketLevels::volatilityPoints);
    return shown.stream().anyMatch(state -> state.intensity().mean() > 0)
        ? List.of(
            volatility,
            banded(
                blank.apply("Jump intensity", "jumps a year"),
                x,
                shown,
                Output.State::intensity,
                value -> value))
        : List.of(volatility);
  }

  private static <T> Chart banded(
      Chart chart, double[] x, List<T> items, Function<T, Band> figure, DoubleUnaryOperator unit) {
    List<Band> bands = items.stream().map(figure).toList();
    return chart
        .band(
            "90% band",
            x,
            column(bands, band -> unit.applyAsDouble(band.q05())),
            column(bands, band -> unit.applyAsDouble(band.q95())))
        .line("mean", x, column(bands, band -> unit.applyAsDouble(band.mean())));
  }

  private static List<String> curveRow(Output.Premium one) {
    return List.of(
        String.valueOf(one.horizonDays()),
        volatility(one.expectedVariance()),
        volatility(one.impliedVariance()),
        points(one.premium().mean()),
        points(one.premium().q05()),
        points(one.premium().q95()),
        points(one.diffusion()),
        points(one.jump()));
  }

  private List<String> forecastRow(Output.Density density) {
    int horizon = density.horizonSessions();
    Distribution variance = density.distribution();
    Output.TailRisk risk =
        lossAhead.getOrDefault(horizon, new Output.TailRisk(CONFIDENCE, Double.NaN, Double.NaN));
    double covered =
        variancePits.getOrDefault(horizon, List.of()).stream()
            .mapToDouble(pit -> pit >= 0.05 && pit <= 0.95 ? 1 : 0)
            .average()
            .orElse(Double.NaN);
    return List.of(
        String.valueOf(horizon),
        volatility(variance.mean()),
        volatility(variance.quantile(0.05)),
        volatility(variance.quantile(0.95)),
        percent(risk.valueAtRisk(), 1),
        percent(risk.expectedShortfall(), 1),
        percent(covered, 1));
  }

  private static double day(Output output) {
    return (double) output.stamp().date().toEpochDay();
  }

  private static String volatility(double variance) {
    return fixed(volatilityPoints(variance), 1);
  }

  private static String points(double variance) {
    return fixed(variancePoints(variance), 1);
  }
}
