package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every model's and baseline's forecasts of realized variance on one market, by horizon. */
public final class RealizedScores {
  private static final String SCORES =
      "model,horizon_sessions,n,qlike,rmse,crps,coverage90,log_score,pit_distance,best_baseline,qlike_ratio,dm_statistic,dm_p_value";
  private static final String FORECASTS =
      "date,model,horizon_sessions,forecast,outcome,q05,q95,pit";

  /** A model's published forecasts. */
  public interface Forecaster {
    /** The forecast made on a date, if there was one, against its outcome. */
    Optional<Prediction> prediction(
        LocalDate date, int horizon, double outcome, boolean scoreDensity);
  }

  private final Map<String, ? extends Forecaster> records;
  private final LocalDate testFrom;
  private final Map<Integer, List<Scores>> scores = new TreeMap<>();

  /** With no forecaster, or no realized variance, there are no scores. */
  public RealizedScores(
      List<Observation> sessions, LocalDate testFrom, Map<String, ? extends Forecaster> records) {
    this.records = records;
    this.testFrom = testFrom;
    RealizedSeries series = new RealizedSeries(sessions);
    if (series.size() > 0 && !records.isEmpty()) {
      Forecast.HORIZONS.forEach(horizon -> scores.put(horizon, score(series, horizon)));
    }
  }

  /** Models first, then baselines; only those that made a forecast which could be scored. */
  public List<Scores> at(int horizon) {
    return scores.getOrDefault(horizon, List.of());
  }

  /** One for each horizon at which the model and a baseline were scored. */
  public List<Finding> findingsOf(String model) {
    return scores.values().stream()
        .flatMap(Finding::ofEach)
        .filter(finding -> finding.model().name().equals(model))
        .toList();
  }

  /** What each baseline that was scored says, by name. */
  public Map<String, String> baselines() {
    List<String> absent = absentBaselines();
    Map<String, String> meanings = new LinkedHashMap<>();
    Stream.of(Baseline.values())
        .filter(baseline -> !absent.contains(baseline.label()))
        .forEach(baseline -> meanings.put(baseline.label(), baseline.meaning()));
    return meanings;
  }

  /** The baselines that could not be scored. */
  public List<String> absentBaselines() {
    List<String> scored = at(1).stream().map(Scores::name).toList();
    return Stream.of(Baseline.values())
        .map(Baseline::label)
        .filter(name -> !scored.contains(name))
        .toList();
  }

  /** Writes scores.csv and forecasts.csv. */
  public void write(Path folder, TableFormat format) throws IOException {
    try (TableOutput scoresFile = format.open(folder, "scores", SCORES);
        TableOutput forecastsFile = format.open(folder, "forecasts", FORECASTS)) {
      writeScores(scoresFile);
      writeForecasts(forecastsFile);
      scoresFile.commit();
      forecastsFile.commit();
    }
  }

  private List<Scores> score(RealizedSeries series, int horizon) {
    List<Integer> days =
        IntStream.range(0, series.size() - horizon)
            .filter(day -> !series.day(day).date().isBefore(testFrom))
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

  private void writeScores(TableOutput file) {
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

  private void writeForecasts(TableOutput file) {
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
