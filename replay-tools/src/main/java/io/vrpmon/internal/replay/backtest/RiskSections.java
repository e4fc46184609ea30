package io.vrpmon.internal.replay.backtest;

import static io.vrpmon.internal.replay.report.Cells.column;
import static io.vrpmon.internal.replay.report.Cells.fixed;
import static io.vrpmon.internal.replay.report.Cells.percent;

import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.replay.backtest.risk.AlertScore;
import io.vrpmon.internal.replay.backtest.risk.Exceptions;
import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import io.vrpmon.internal.replay.backtest.risk.SwapTrade;
import io.vrpmon.internal.replay.report.Cells;
import io.vrpmon.internal.replay.report.Chart;
import io.vrpmon.internal.replay.report.HtmlPage;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The parts of a backtest's report on value at risk, the premium and alerts. Charts are of the
 * first model.
 */
final class RiskSections {
  static final double MAIN_CONFIDENCE = 0.99;
  static final List<Double> DAILY_CONFIDENCES = List.of(0.95, 0.975, MAIN_CONFIDENCE);

  /** Each day sells this part of a swap, so that about one is open at any time. */
  private static final double DAILY_LOT = 1.0 / 21;

  private final MarketBacktest test;
  private final HtmlPage page;
  private final String firstName;
  private final ModelRecord first;

  RiskSections(MarketBacktest test, HtmlPage page) {
    this.test = test;
    this.page = page;
    firstName = test.market.models().get(0).run().label();
    first = Objects.requireNonNull(test.records.get(firstName));
  }

  void write() {
    valueAtRisk();
    swaps();
    alerts();
  }

  private void valueAtRisk() {
    List<Exceptions.Trial> daily = first.trials(1, MAIN_CONFIDENCE);
    if (daily.isEmpty()) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    test.records.forEach(
        (name, record) -> {
          for (int horizon : Forecast.HORIZONS) {
            for (double confidence : horizon == 1 ? DAILY_CONFIDENCES : List.of(MAIN_CONFIDENCE)) {
              Exceptions found =
                  Exceptions.of(record.trials(horizon, confidence), horizon, confidence);
              rows.add(
                  List.of(
                      name,
                      String.valueOf(horizon),
                      percent(confidence, 1),
                      String.valueOf(found.seen()),
                      fixed(found.expected(), 1),
                      fixed(found.ratePValue(), 3),
                      fixed(found.clusteringPValue(), 3),
                      fixed(found.shortfallRatio(), 2)));
            }
          }
        });
    List<Exceptions.Trial> passed = daily.stream().filter(Exceptions.Trial::isException).toList();
    page.heading("Value at risk")
        .paragraph(
            "An exception is a loss beyond value at risk. A p-value under 0.05 says that there were too many or too few (Kupiec), or that they came in runs (Christoffersen). "
                + "Returns over several sessions overlap, so those are not tested. The last column is over 1 when the exceptions were worse than expected shortfall said.")
        .table(
            List.of(
                "Model",
                "Sessions",
                "Confidence",
                "Exceptions",
                "Expected",
                "p, number",
                "p, runs",
                "Loss over shortfall"),
            rows)
        .chart(
            Chart.overDates(
                    "Next-session return and the 99% value at risk of " + firstName,
                    "per cent of value")
                .line(
                    "return",
                    days(daily, Exceptions.Trial::date),
                    column(daily, trial -> -100 * TraderWords.shareLost(trial.loss())))
                .points(
                    "exception",
                    days(passed, Exceptions.Trial::date),
                    column(passed, trial -> -100 * TraderWords.shareLost(trial.loss())))
                .line(
                    "value at risk",
                    days(daily, Exceptions.Trial::date),
                    column(
                        daily, trial -> -100 * TraderWords.shareLost(trial.risk().valueAtRisk()))));
  }

  private void swaps() {
    List<SwapTrade> trades = SwapTrade.all(test.market.sessions(), first.premia());
    if (trades.size() < 3) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    test.records.forEach(
        (name, record) -> {
          List<SwapTrade> ranked =
              SwapTrade.all(test.market.sessions(), record.premia()).stream()
                  .sorted(Comparator.comparingDouble(SwapTrade::forecast))
                  .toList();
          rows.add(swapRow(name, "all", ranked));
          List<String> thirds = List.of("lowest third", "middle third", "highest third");
          for (int third = 0; third < 3; third++) {
            rows.add(
                swapRow(
                    name,
                    thirds.get(third),
                    ranked.subList(third * ranked.size() / 3, (third + 1) * ranked.size() / 3)));
          }
        });
    double[] days = days(trades, SwapTrade::date);
    page.heading("Selling variance")
        .paragraph(
            "A 30-day variance swap is sold at every close, struck at the market's implied variance and settled on close-to-close returns, before costs. "
                + "The forecast gain is the model's premium. If the premium is informative, trades with a higher forecast earn more. Amounts are in volatility points, for a vega of 1.")
        .table(
            List.of(
                "Model",
                "Trades by forecast",
                "Number",
                "Forecast gain",
                "Actual gain",
                "Winners",
                "Worst"),
            rows)
        .chart(
            Chart.overDates(
                    "Running total, with one swap open at a time on average", "volatility points")
                .line(
                    "actual",
                    days,
                    Cells.runningTotal(column(trades, trade -> DAILY_LOT * trade.payoff())))
                .line(
                    "forecast by " + firstName,
                    days,
                    Cells.runningTotal(column(trades, trade -> DAILY_LOT * trade.forecast()))));
  }

  private static List<String> swapRow(String name, String group, List<SwapTrade> trades) {
    Function<ToDoubleFunction<SwapTrade>, Double> mean =
        figure -> trades.stream().mapToDouble(figure).average().orElse(Double.NaN);
    return List.of(
        name,
        group,
        String.valueOf(trades.size()),
        fixed(mean.apply(SwapTrade::forecast), 2),
        fixed(mean.apply(SwapTrade::payoff), 2),
        percent(mean.apply(trade -> trade.payoff() > 0 ? 1 : 0), 0),
        fixed(trades.stream().mapToDouble(SwapTrade::payoff).min().orElse(Double.NaN), 1));
  }

  private void alerts() {
    List<MarketDay> shocks = test.days.stream().filter(MarketDay::isShock).toList();
    List<List<String>> rows = new ArrayList<>();
    test.records.forEach(
        (name, record) -> {
          for (String rule : name.equals(Monitor.POOL) ? List.<String>of() : test.rules) {
            AlertScore score = AlertScore.of(test.days, record.firing(rule));
            rows.add(
                List.of(
                    name,
                    rule,
                    String.valueOf(score.hits()),
                    String.valueOf(score.misses()),
                    String.valueOf(score.episodes()),
                    String.valueOf(score.falseAlarms()),
                    fixed(score.episodesPerYear(), 1),
                    percent(score.shareOfSessions(), 1)));
          }
        });
    page.heading("Alerts")
        .paragraph(
            "A shock is a move of over 2% and over three standard deviations, up or down, by the previous close's implied variance or, without one, the past month's returns. "
                + "A hit is a shock at whose close the rule was firing: alerts report what has happened, and do not foresee it.")
        .table(
            List.of(
                "Model",
                "Rule",
                "Hits",
                "Misses",
                "Episodes",
                "Episodes with no shock",
                "Episodes a year",
                "Sessions on"),
            rows);
    if (!shocks.isEmpty()) {
      page.table(
          List.of(
              "Shock",
              "Price change",
              "Standard deviations",
              "Rules of " + firstName + " firing at the close"),
          shocks.stream().map(this::shockRow).toList());
    }
  }

  private List<String> shockRow(MarketDay shock) {
    List<String> firing =
        test.rules.stream().filter(rule -> first.firing(rule).contains(shock.date())).toList();
    return List.of(
        shock.date().toString(),
        percent(-TraderWords.shareLost(-shock.logReturn()), 1),
        fixed(Math.abs(shock.move()), 1),
        firing.isEmpty() ? "none" : String.join(", ", firing));
  }

  private static <T> double[] days(List<T> items, Function<T, LocalDate> date) {
    return Chart.days(items.stream().map(date).toList());
  }
}
