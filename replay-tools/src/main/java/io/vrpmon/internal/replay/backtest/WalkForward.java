package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Runs the monitor over a history as the service would have, with parameters that know only the
 * past.
 */
final class WalkForward {
  /**
   * The pool needs a track record when the test starts. Before that, densities are a waste of time.
   */
  private static final int POOL_WARM_UP = 252;

  private final TestedMarket market;
  private final List<Observation> sessions;
  private final Schedule schedule;
  private final int firstTest;
  private final Map<String, ModelRecord> records = new LinkedHashMap<>();
  private final List<Refit> refits = new ArrayList<>();

  /** The present parameters by model name, since the filters of one model share them. */
  private final Map<String, FittedRun> current = new LinkedHashMap<>();

  WalkForward(TestedMarket market, Schedule schedule) {
    this.market = market;
    sessions = market.sessions();
    firstTest = market.firstTest();
    this.schedule = schedule;
  }

  void run(MonitorSettings shared, DoubleConsumer progress, Consumer<Verdict> verdicts) {
    String symbol = market.symbol();
    market.models().forEach(model -> current.putIfAbsent(model.run().definition().name(), model));
    MonitorSettings settings =
        shared.withRuns(market.models().stream().map(FittedRun::run).toList());
    settings.runs().forEach(run -> records.put(run.label(), new ModelRecord(market.testFrom())));
    int firstForecast = Math.max(0, firstTest - (settings.runs().size() > 1 ? POOL_WARM_UP : 0));
    Monitor monitor = new Monitor(symbol, settings);
    monitor.onVerdict(verdicts);
    for (int i = 0; i < sessions.size(); i++) {
      Observation session = sessions.get(i);
      if (i > 0 && schedule.isDue(market.testFrom(), sessions.get(i - 1).date(), session.date())) {
        refit(i, monitor);
      }
      if (i < firstForecast) {
        monitor.warmUp(session, this::record);
      } else {
        monitor.accept(session, this::record);
        progress.accept((i + 1.0 - firstForecast) / (sessions.size() - firstForecast));
      }
      records.values().forEach(record -> record.endSession(session.date()));
    }
  }

  /** By the name in outputs, with the pool last if there is one. */
  Map<String, ModelRecord> records() {
    return records;
  }

  List<Refit> refits() {
    return refits;
  }

  private void refit(int index, Monitor monitor) {
    Observation session = sessions.get(index);
    LocalDate date = session.date();
    List<Observation> past = sessions.subList(0, index);
    for (FittedRun model : List.copyOf(current.values())) {
      if (!schedule.isRecent(model.run().parameters(), market.testFrom(), date)) {
        Fit fit = schedule.fitter().fit(model, market.symbol(), past);
        FittedRun fitted =
            model.refitted(
                fit.toSet("backtest-" + date, date),
                List.of(FittedSample.of(market.symbol(), past)));
        Refit refit = new Refit(fitted, date, fit.problems());
        refits.add(refit);
        if (refit.isUsed()) {
          current.put(model.run().definition().name(), fitted);
          monitor.accept(new ParameterChange(date, session.time(), refit.set()), this::record);
        }
      }
    }
  }

  private void record(Output output) {
    if (!output.stamp().model().isEmpty()) {
      records
          .computeIfAbsent(output.stamp().model(), pool -> new ModelRecord(market.testFrom()))
          .accept(output);
    }
  }
}
