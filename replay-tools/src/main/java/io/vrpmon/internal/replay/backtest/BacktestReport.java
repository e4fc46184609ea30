package io.vrpmon.internal.replay.backtest;

import static io.vrpmon.internal.replay.report.Cells.column;
import static io.vrpmon.internal.replay.report.Cells.fixed;
import static io.vrpmon.internal.replay.report.Cells.percent;
import static io.vrpmon.internal.replay.report.MarketLevels.volatilityPoints;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.replay.backtest.realized.Comparison;
import io.vrpmon.internal.replay.backtest.realized.Finding;
import io.vrpmon.internal.replay.backtest.realized.Prediction;
import io.vrpmon.internal.replay.backtest.realized.Scores;
import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import io.vrpmon.internal.replay.backtest.risk.ScoredDay;
import io.vrpmon.internal.replay.backtest.strategy.TradingResults;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.report.Cells;
import io.vrpmon.internal.replay.report.Chart;
import io.vrpmon.internal.replay.report.HtmlPage;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A backtest for a risk manager: the findings first, then the evidence. */
final class BacktestReport {
  private static final int PIT_BINS = 10;

  private final MarketBacktest test;
  private final HtmlPage page;

  BacktestReport(MarketBacktest test) {
    this.test = test;
    page = new HtmlPage("Backtest of " + test.symbol());
  }

  String render() {
    List<LocalDate> dates = test.days.stream().map(MarketDay::date).toList();
    test.hindsight().forEach(caveat -> page.verdict(false, caveat));
    test.caveats().forEach(caveat -> page.verdict(false, caveat));
    page.paragraph(
        "Tested on %s from %s to %s, with history from %s. Each forecast was made at a close, from what was known by then."
            .formatted(
                Cells.sessions(dates.size()),
                dates.get(0),
                dates.get(dates.size() - 1),
                test.market.sessions().get(0).date()));
    page.heading("Findings")
        .paragraph(
            "The bad ones come first. A lead counts only if it is unlikely to be chance (p under 0.05), and of twenty such tests one comes out so by chance alone."
                + (test.records.size() > 1
                    ? " To choose the best of several models by them is hindsight, and flatters it a little."
                    : ""))
        .conclusions(Conclusions.of(test));
    test.tally.lines().forEach(page::paragraph);
    List<Headline> headlines =
        test.said().entrySet().stream()
            .map(said -> test.headline(said.getKey(), said.getValue()))
            .toList();
    HeadlineTable.addTo(page, headlines);
    expectedChart();
    if (!test.realized.at(1).isEmpty()) {
      realizedVariance();
    }
    new RiskSections(test, page).write();
    TradingResults.addTo(page, List.of(test.trading));
    Map<String, String> rivals = new LinkedHashMap<>(test.realized.baselines());
    rivals.putAll(test.trading.rivals());
    Rivals.addTo(page, headlines, rivals);
    parameters();
    return page.render();
  }

  private void expectedChart() {
    String name = test.market.models().get(0).run().label();
    List<ScoredDay> said = Objects.requireNonNull(test.said().get(name));
    double[] days = Chart.days(test.days.stream().map(MarketDay::date).toList());
    page.chart(
        Chart.overDates("30-day volatility, by the date of the forecast", "volatility points")
            .logScale()
            .line("outcome", days, column(test.days, day -> volatilityPoints(day.outcome())))
            .line("implied", days, column(test.days, day -> volatilityPoints(day.implied())))
            .line(
                "expected by " + name,
                days,
                column(said, day -> volatilityPoints(day.expected()))));
  }

  private void realizedVariance() {
    page.heading("Forecasts of realized variance")
        .paragraph(
            "The outcome is the mean realized variance of the sessions ahead, annualised. QLIKE is the main measure of error: it is relative, and punishes a forecast that is too low more than one that is too high. "
                + "RMSE and CRPS, as shares of the mean outcome, are ruled by the few wildest days. Lower is better for all three; for the log score, higher is. "
                + "The ratio is QLIKE over the best baseline's, and a p-value under 0.05 says that the gap is unlikely to be chance (Diebold-Mariano, allowing for overlap).");
    Finding.of(test.realized.at(1)).ifPresent(finding -> forecastChart(finding.model()));
    Forecast.HORIZONS.stream()
        .filter(horizon -> !test.realized.at(horizon).isEmpty())
        .forEach(this::scores);
  }

  private void forecastChart(Scores model) {
    List<Prediction> made = model.predictions();
    double[] days = days(made);
    page.chart(
        Chart.overDates(
                model.name()
                    + ", "
                    + Cells.sessions(model.horizon())
                    + " ahead, by the date of the forecast",
                "volatility points")
            .logScale()
            .line("outcome", days, column(made, one -> volatilityPoints(one.outcome())))
            .band(
                "forecast, with its 90% interval",
                days,
                column(made, one -> volatilityPoints(one.forecast())),
                column(made, one -> volatilityPoints(one.q05())),
                column(made, one -> volatilityPoints(one.q95()))));
  }

  private void scores(int horizon) {
    List<Scores> all = test.realized.at(horizon);
    Optional<Scores> best = Scores.bestBaseline(all);
    page.heading(Cells.sessions(horizon) + " ahead")
        .table(
            List.of(
                "Forecaster",
                "Dates",
                "QLIKE",
                "Ratio",
                "p-value",
                "RMSE",
                "CRPS",
                "Log score",
                "90% coverage"),
            all.stream()
                .sorted(Comparator.comparingDouble(Scores::qlike))
                .map(one -> row(one, one.against(best)))
                .toList());
    Finding.of(all)
        .ifPresent(
            finding ->
                page.charts(
                    List.of(
                        lead(finding),
                        Chart.histogram(
                                "Outcomes within the forecasts of "
                                    + finding.model().name()
                                    + " (PIT)",
                                "percentile of the outcome",
                                DoubleStream.of(finding.model().pits())
                                    .map(pit -> 100 * pit)
                                    .toArray(),
                                PIT_BINS,
                                0,
                                100)
                            .level("flat if the forecasts are right", 0.01))));
  }

  private static List<String> row(Scores one, Comparison comparison) {
    return List.of(
        one.name() + (one.isBaseline() ? " (baseline)" : ""),
        String.valueOf(one.count()),
        fixed(one.qlike(), 4),
        fixed(comparison.ratio(), 3),
        fixed(comparison.pValue(), 3),
        percent(one.rmse() / one.meanOutcome(), 0),
        percent(one.crps() / one.meanOutcome(), 1),
        fixed(one.logScore(), 3),
        percent(one.coverage(), 1));
  }

  /** Shows whether an edge is steady or comes from a few days. */
  private static Chart lead(Finding finding) {
    List<Prediction> made = finding.model().predictions();
    Map<LocalDate, Double> rival =
        finding.baseline().predictions().stream()
            .collect(Collectors.toMap(Prediction::date, Prediction::qlike));
    double[] gains = column(made, one -> rival.getOrDefault(one.date(), one.qlike()) - one.qlike());
    return Chart.overDates(
            "Lead of " + finding.model().name() + " over " + finding.baseline().name(),
            "QLIKE saved")
        .line("rises while the model does better", days(made), Cells.runningTotal(gains))
        .level("", 0);
  }

  private void parameters() {
    List<List<String>> rows = new ArrayList<>();
    for (FittedRun model : test.market.models()) {
      ParameterSet set = model.run().parameters();
      rows.add(
          List.of(
              model.run().label(),
              set.version(),
              Objects.toString(set.dataThrough(), "not stated"),
              "the start"));
    }
    test.refits.forEach(
        refit ->
            rows.add(
                List.of(
                    refit.set().model(),
                    refit.set().version(),
                    String.valueOf(refit.set().dataThrough()),
                    refit.isUsed() ? refit.date().toString() : "never")));
    page.heading("Parameters")
        .table(List.of("Model", "Version", "Fitted on data through", "Used from"), rows);
  }

  private static double[] days(List<Prediction> made) {
    return Chart.days(made.stream().map(Prediction::date).toList());
  }
}
