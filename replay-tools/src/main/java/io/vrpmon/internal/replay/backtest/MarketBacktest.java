package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.backtest.realized.RealizedScores;
import io.vrpmon.internal.replay.backtest.realized.Scores;
import io.vrpmon.internal.replay.backtest.risk.Exceptions;
import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import io.vrpmon.internal.replay.backtest.risk.PlainRivals;
import io.vrpmon.internal.replay.backtest.risk.PooledRegression;
import io.vrpmon.internal.replay.backtest.risk.ScoredDay;
import io.vrpmon.internal.replay.backtest.strategy.TradingResults;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import io.vrpmon.internal.replay.history.RuleTally;
import io.vrpmon.internal.replay.report.PremiumCaveats;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;

/**
 * A finished walk-forward test of one market: what every forecaster said, and how it turned out.
 */
final class MarketBacktest {
  private static final String CLOSES =
      "date,model,expected_variance,outcome,implied_variance,scaled_implied,vrp,intensity,move,next_move,spike_alert,risk_aversion";
  private static final double VAR_CONFIDENCE = 0.99;

  final TestedMarket market;

  /** The test sessions. */
  final List<MarketDay> days;

  final Map<String, ModelRecord> records;
  final List<Refit> refits;
  final RealizedScores realized;
  final TradingResults trading;

  /** The names of the rules on models. */
  final List<String> rules;

  final RuleTally tally;
  private final List<MarketDay> allDays;
  private final boolean hasDensities;
  private final Map<String, List<ScoredDay>> said = new LinkedHashMap<>();

  /** Runs the test, with the market's models in place of the settings' own. */
  MarketBacktest(
      TestedMarket market,
      MonitorSettings settings,
      Schedule schedule,
      double tradingCost,
      ObjDoubleConsumer<String> progress) {
    this.market = market;
    allDays = MarketDay.all(market.sessions());
    days = allDays.subList(market.firstTest(), allDays.size());
    WalkForward walk = new WalkForward(market, schedule);

    tally = new RuleTally(settings.alerts(), market.testFrom());
    walk.run(settings, share -> progress.accept(market.symbol(), share), tally);
    rules = settings.alerts().onModels().stream().map(AlertRule::name).toList();
    records = walk.records();
    refits = walk.refits();
    hasDensities = settings.forecastPaths() > 0;
    realized =
        new RealizedScores(market.sessions(), market.testFrom(), hasDensities ? records : Map.of());
    records.forEach((name, record) -> said.put(name, record.scored(days)));
    said.putAll(PlainRivals.of(allDays, market.firstTest()));
    Map<String, Map<LocalDate, Double>> expected = new LinkedHashMap<>();
    records.forEach((name, record) -> expected.put(name, record.expected()));
    trading =
        new TradingResults(market.symbol(), allDays, market.firstTest(), expected, tradingCost);
  }

  String symbol() {
    return market.symbol();
  }

  /** What each model, and then each plain rival, said at the test's closes. */
  Map<String, List<ScoredDay>> said() {
    return Collections.unmodifiableMap(said);
  }

  PooledRegression regressors() {
    return new PooledRegression(allDays, market.testFrom());
  }

  Headline headline(String forecaster, List<ScoredDay> scored) {
    Map<Headline.Figure, Double> densities = new HashMap<>();
    addRealized(densities, forecaster, 1, Headline.Figure.RV_RATIO_1, Headline.Figure.COVERAGE90_1);
    addRealized(
        densities, forecaster, 22, Headline.Figure.RV_RATIO_22, Headline.Figure.COVERAGE90_22);
    ModelRecord record = records.get(forecaster);
    if (record != null) {
      densities.put(Headline.Figure.COVERAGE90_SWAP, record.swapCoverage());
      Exceptions found = Exceptions.of(record.trials(1, VAR_CONFIDENCE), 1, VAR_CONFIDENCE);
      densities.put(Headline.Figure.VAR99_EXCEEDED, (double) found.seen() / found.count());
    }
    return Headline.of(symbol(), forecaster, scored, densities);
  }

  List<String> hindsight() {
    return market.models().stream()
        .flatMap(model -> Hindsight.caveat(model, market).stream())
        .distinct()
        .toList();
  }

  List<String> caveats() {
    List<String> caveats = premiumCaveats();
    refits.stream()
        .filter(refit -> !refit.problems().isEmpty())
        .forEach(
            refit ->
                caveats.add(
                    "The fit of %s for %s failed its diagnostics and was not used: %s."
                        .formatted(
                            refit.set().model(),
                            refit.date(),
                            String.join("; ", refit.problems()))));
    records.forEach(
        (name, record) -> {
          int failed = record.firing(Monitor.FAILURE_RULE).size();
          if (failed > 0) {
            caveats.add(
                "%s failed on %s of %s sessions, which its scores leave out."
                    .formatted(name, failed, days.size()));
          }
        });

    if (!said.containsKey(PlainRivals.SCALED_IMPLIED)) {
      caveats.add(
          "Expected variance has no baseline, which needs a 30-day implied variance and over a year of history.");
    }
    if (hasDensities && realized.at(1).isEmpty()) {
      caveats.add(
          "The test sessions have no realized variance, so forecasts of it are not scored.");
    } else if (hasDensities && !realized.absentBaselines().isEmpty()) {
      caveats.add(
          "Left out for want of 30-day implied variance or of history: %s."
              .formatted(String.join(", ", realized.absentBaselines())));
    }
    return caveats;
  }

  private List<String> premiumCaveats() {
    List<String> onDefaults =
        market.models().stream()
            .map(FittedRun::run)
            .filter(run -> run.parameters().version().equals(ParameterSet.DEFAULT_VERSION))
            .map(ModelRun::label)
            .toList();
    List<String> caveats = new ArrayList<>();
    PremiumCaveats.ofMarket(
            market.sessions().stream()
                .skip(market.firstTest())
                .anyMatch(PremiumCaveats::pricesVariance),
            days.stream().mapToDouble(MarketDay::implied),
            onDefaults)
        .ifPresent(caveats::add);
    records.forEach(
        (name, record) ->
            PremiumCaveats.ofInversion(
                    name,
                    record.premia().values().stream().filter(premium -> premium > 0).count(),
                    record.premia().size())
                .ifPresent(caveats::add));
    return caveats;
  }

  /** Writes the scores, each day's figures, the report, and the fits that were used. */
  void write(Path folder, TableFormat format) throws IOException {
    realized.write(folder, format);
    trading.write(folder, format);
    writeCloses(folder, format);
    AtomicFile.write(folder.resolve("report.html"), new BacktestReport(this).render());
    for (Refit refit : refits) {
      if (refit.isUsed()) {
        ParameterFile.write(
            folder
                .resolve("parameters")
                .resolve(refit.set().model() + "-" + refit.date() + ".json"),
            refit.model(),
            Map.of());
      }
    }
  }

  private void writeCloses(Path folder, TableFormat format) throws IOException {
    try (TableOutput file = format.open(folder, "closes", CLOSES)) {
      for (int i = 0; i < days.size(); i++) {
        MarketDay day = days.get(i);
        for (String name : records.keySet()) {
          ScoredDay scored = Objects.requireNonNull(said.get(name)).get(i);
          file.row(
              day.date(),
              name,
              scored.expected(),
              day.outcome(),
              day.implied(),
              day.scaledImplied(),
              scored.premium(),
              scored.shockScore(),
              day.move(),
              day.nextMove(),
              scored.isAlerted(),
              scored.riskAversion());
        }
      }
      file.commit();
    }
  }

  private void addRealized(
      Map<Headline.Figure, Double> figures,
      String forecaster,
      int horizon,
      Headline.Figure ratio,
      Headline.Figure coverage) {
    List<Scores> all = realized.at(horizon);
    for (Scores one : all) {
      if (one.name().equals(forecaster)) {
        figures.put(ratio, one.against(Scores.bestBaseline(all)).ratio());
        figures.put(coverage, one.coverage());
      }
    }
  }
}
