package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs the monitor over a history as the service would have, with parameters that know only the
 * past.
 */
final class WalkForward {
  /**
   * The pool needs a track record when the test starts. Before that, densities are a waste of time,
   * unless a model learns from their errors.
   */
  private static final int POOL_WARM_UP = 252;

  private final List<Observation> sessions;
  private final Schedule schedule;
  private final int firstTest;
  private final Map<String, ModelRecord> records = new LinkedHashMap<>();
  private final List<Refit> refits = new ArrayList<>();

  /** By model name: filters of one model share its parameters. */
  private final Map<String, ModelRun> current = new LinkedHashMap<>();

  WalkForward(List<Observation> sessions, int firstTest, Schedule schedule) {
    this.sessions = sessions;
    this.firstTest = firstTest;
    this.schedule = schedule;
  }

  void run(String symbol, MonitorSettings given) {
    given.runs().forEach(this::refuseHindsight);
    MonitorSettings settings = given.withRuns(given.runs().stream().map(this::starting).toList());
    settings.runs().forEach(run -> records.put(run.label(), new ModelRecord(schedule.testFrom())));
    boolean learns =
        settings.runs().stream().anyMatch(run -> run.model().learnsFromForecastErrors());
    int firstForecast =
        learns ? 0 : Math.max(0, firstTest - (settings.runs().size() > 1 ? POOL_WARM_UP : 0));
    Monitor monitor = new Monitor(symbol, settings.withForecastPaths(0));
    for (int i = 0; i < sessions.size(); i++) {
      Observation session = sessions.get(i);
      if (i == firstForecast) {
        monitor = Monitor.restore(symbol, settings, monitor.snapshot());
      }
      if (i > 0 && schedule.isDue(sessions.get(i - 1).date(), session.date())) {
        refit(i, monitor);
      }
      monitor.accept(session, this::record);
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

  private boolean hasSeenTheTest(ParameterSet set) {
    return set.dataThrough() != null && !set.dataThrough().isBefore(sessions.get(firstTest).date());
  }

  private void refuseHindsight(ModelRun run) {
    ParameterSet set = run.parameters();
    if (hasSeenTheTest(set) && !set.equals(run.definition().defaultSet())) {
      throw new InvalidInputException(
          "the parameters of %s were fitted on data through %s, so they have seen the test, which starts on %s; fit them with an earlier --to, or give a later --test-from"
              .formatted(set.model(), set.dataThrough(), schedule.testFrom()));
    }
  }

  /**
   * Defaults that were fitted on the test dates serve only as the start of a full fit on earlier
   * ones.
   */
  private ModelRun starting(ModelRun run) {
    ModelRun first =
        current.computeIfAbsent(
            run.definition().name(),
            name -> hasSeenTheTest(run.parameters()) ? fittedAfresh(run) : run);
    return run.withParameters(first.parameters());
  }

  private ModelRun fittedAfresh(ModelRun run) {
    try {
      return run.withParameters(fit(run, firstTest, true).set());
    } catch (InvalidInputException e) {
      throw e.at(
          "the default parameters of %s have seen data through %s, and cannot be fitted anew before %s"
              .formatted(
                  run.definition().name(), run.parameters().dataThrough(), schedule.testFrom()));
    }
  }

  private void refit(int index, Monitor monitor) {
    Observation session = sessions.get(index);
    for (ModelRun run : List.copyOf(current.values())) {
      if (!schedule.isRecent(run.parameters(), session.date())) {
        Refit refit = fit(run, index, false);
        if (refit.isUsed()) {
          current.put(run.definition().name(), run.withParameters(refit.set()));
          monitor.accept(
              new ParameterChange(session.date(), session.time(), refit.set()), this::record);
        }
      }
    }
  }

  private Refit fit(ModelRun run, int index, boolean needed) {
    LocalDate date = sessions.get(index).date();
    Fit fit = schedule.fitter().fit(run, List.copyOf(sessions.subList(0, index)));
    Refit refit =
        new Refit(
            fit.toSet("backtest-" + date, date), date, fit.problems(), needed || fit.passed());
    refits.add(refit);
    return refit;
  }

  private void record(Output output) {
    if (!output.stamp().model().isEmpty()) {
      records
          .computeIfAbsent(output.stamp().model(), pool -> new ModelRecord(schedule.testFrom()))
          .accept(output);
    }
  }
}
