package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.files.CsvOutput;
import io.vrpmon.internal.replay.files.ParameterFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A finished walk-forward test: what every model and baseline said, and how it turned out. */
public final class Backtest {
  private static final String SCORES =
      "model,horizon_sessions,n,qlike,rmse,crps,coverage90,log_score,pit_distance,best_baseline,qlike_ratio,dm_statistic,dm_p_value";
  private static final String FORECASTS =
      "date,model,horizon_sessions,forecast,outcome,q05,q95,pit";

  final String symbol;
  final List<Observation> sessions;
  final List<LocalDate> testDates;
  final List<ModelRun> runs;
  final Map<String, ModelRecord> records;
  final List<Refit> refits;
  private final Map<Integer, List<Scores>> scores = new TreeMap<>();

  /**
   * Runs the test.
   *
   * @param sessions final observations in order; those before the schedule's first date are for
   *     training
   */
  public Backtest(
      String symbol, MonitorSettings settings, List<Observation> sessions, Schedule schedule) {
    this.symbol = symbol;
    this.sessions = List.copyOf(sessions);
    runs = settings.runs();
    testDates =
        sessions.stream()
            .map(Observation::date)
            .filter(date -> !date.isBefore(schedule.testFrom()))
            .toList();
    RealizedSeries series = new RealizedSeries(sessions);
    requireSomethingToScore(series, schedule.testFrom());
    WalkForward walk = new WalkForward(this.sessions, sessions.size() - testDates.size(), schedule);
    walk.run(symbol, settings);
    records = walk.records();
    refits = walk.refits();
    Forecast.HORIZONS.forEach(horizon -> scores.put(horizon, score(series, horizon)));
  }

  /** What a reader of the scores must know, one sentence each. */
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    runs.stream()
        .filter(run -> run.parameters().dataThrough() == null)
        .forEach(
            run ->
                caveats.add(
                    "The parameters of "
                        + run.label()
                        + " do not say what data they were fitted on, so they may have seen the test."));
    refits.stream()
        .filter(refit -> !refit.problems().isEmpty())
        .forEach(
            refit ->
                caveats.add(
                    "The fit of %s for %s failed its diagnostics and was %s: %s."
                        .formatted(
                            refit.set().model(),
                            refit.date(),
                            refit.isUsed() ? "used for want of another" : "not used",
                            String.join("; ", refit.problems()))));
    records.forEach(
        (name, record) -> {
          int failed = record.firing("model-failure").size();
          if (failed > 0) {
            caveats.add(
                "%s failed on %s of %s sessions, which its scores leave out."
                    .formatted(name, failed, testDates.size()));
          }
        });
    List<String> scored = scores(1).stream().map(Scores::name).toList();
    String absent =
        Stream.of(Baseline.values())
            .map(Baseline::label)
            .filter(name -> !scored.contains(name))
            .collect(Collectors.joining(", "));
    if (!absent.isEmpty()) {
      caveats.add("Left out for want of 30-day implied variance or of history: " + absent + ".");
    }
    return caveats;
  }

  /**
   * Writes scores.csv, forecasts.csv, report.html, and each fit's parameter file under parameters.
   */
  public void write(Path folder) throws IOException {
    try (CsvOutput scoresFile = CsvOutput.toFile(folder.resolve("scores.csv"), SCORES);
        CsvOutput forecastsFile = CsvOutput.toFile(folder.resolve("forecasts.csv"), FORECASTS)) {
      writeScores(scoresFile);
      writeForecasts(forecastsFile);
      AtomicFile.write(folder.resolve("report.html"), new BacktestReport(this).render());
      scoresFile.commit();
      forecastsFile.commit();
    }
    for (Refit refit : refits) {
      if (refit.isUsed()) {
        ParameterFile.write(
            folder
                .resolve("parameters")
                .resolve(refit.set().model() + "-" + refit.date() + ".json"),
            refit.set(),
            Map.of());
      }
    }
  }

  /** One sentence for each horizon. */
  public List<String> findings() {
    return scores.values().stream()
        .flatMap(all -> Finding.of(all).stream())
        .map(Finding::sentence)
        .toList();
  }

  /** Models first, then baselines; only those that made a forecast which could be scored. */
  List<Scores> scores(int horizon) {
    return scores.getOrDefault(horizon, List.of());
  }

  private void requireSomethingToScore(RealizedSeries series, LocalDate testFrom) {
    if (series.size() == 0) {
      throw new InvalidInputException(
          "a backtest scores forecasts of realized variance, which the inputs lack; give an rv column, --realized or --ticks");
    }
    String range =
        "; realized variance runs from "
            + series.day(0).date()
            + " to "
            + series.day(series.size() - 1).date();
    if (series.size() < 2 || series.day(series.size() - 2).date().isBefore(testFrom)) {
      throw new InvalidInputException(
          "--test-from " + testFrom + " leaves nothing to test on" + range);
    }
    if (testDates.size() == sessions.size()) {
      throw new InvalidInputException(
          "--test-from " + testFrom + " leaves nothing to learn from" + range);
    }
  }

  private List<Scores> score(RealizedSeries series, int horizon) {
    List<Integer> days =
        IntStream.range(0, series.size() - horizon)
            .filter(day -> !series.day(day).date().isBefore(testDates.get(0)))
            .boxed()
            .toList();
    Function<IntFunction<Optional<Prediction>>, List<Prediction>> collect =
        predict -> days.stream().flatMap(day -> predict.apply(day).stream()).toList();
    List<Scores> all = new ArrayList<>();
    records.forEach(
        (name, record) ->
            all.add(
                new Scores(
                    name,
                    false,
                    horizon,
                    collect.apply(
                        day ->
                            record.prediction(
                                series.day(day).date(),
                                horizon,
                                series.target(day, horizon),
                                series.isUnbroken(day, horizon))))));
    for (Baseline baseline : Baseline.values()) {
      List<Optional<Lognormal>> forecasts = baseline.forecasts(series, horizon);
      all.add(
          new Scores(
              baseline.label(),
              true,
              horizon,
              collect.apply(
                  day ->
                      forecasts
                          .get(day)
                          .map(
                              one ->
                                  one.against(
                                      series.day(day).date(),
                                      series.target(day, horizon),
                                      series.isUnbroken(day, horizon))))));
    }
    return all.stream().filter(one -> one.count() > 0).toList();
  }

  private void writeScores(CsvOutput file) {
    for (List<Scores> all : scores.values()) {
      Optional<Scores> best = Scores.bestBaseline(all);
      for (Scores one : all) {
        Comparison comparison = one.against(best);
        file.row(
            one.name(),
            one.horizon(),
            one.count(),
            one.qlike(),
            one.rmse(),
            one.crps(),
            one.coverage(),
            one.logScore(),
            one.pitDistance(),
            best.map(Scores::name).orElse(""),
            comparison.ratio(),
            comparison.statistic(),
            comparison.pValue());
      }
    }
  }

  private void writeForecasts(CsvOutput file) {
    record Row(Scores of, Prediction made) {}
    scores.values().stream()
        .flatMap(List::stream)
        .flatMap(one -> one.predictions().stream().map(made -> new Row(one, made)))
        .sorted(Comparator.comparing(row -> row.made().date()))
        .forEach(
            row -> {
              Prediction made = row.made();
              file.row(
                  made.date(),
                  row.of().name(),
                  row.of().horizon(),
                  made.forecast(),
                  made.outcome(),
                  made.q05(),
                  made.q95(),
                  made.density() == null ? Double.NaN : made.density().pit());
            });
  }
}
