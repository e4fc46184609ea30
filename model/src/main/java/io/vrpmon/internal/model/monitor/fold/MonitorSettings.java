package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What to compute for one symbol.
 *
 * @param horizonDays the premium's horizons, in calendar days
 * @param forecastPaths simulated paths behind a one-session density; 0 for no densities
 * @param alerts the rules until the journal changes them
 */
public record MonitorSettings(
    long seed,
    List<ModelRun> runs,
    List<Integer> horizonDays,
    int forecastPaths,
    AlertRules alerts) {
  public static final long DEFAULT_SEED = 1;
  public static final List<Integer> DEFAULT_HORIZON_DAYS = List.of(30, 91, 182, 365);
  public static final int DEFAULT_FORECAST_PATHS = 4096;

  private static final int MIN_FORECAST_PATHS = 256;
  private static final int MAX_FORECAST_PATHS = 1 << 20;
  private static final int MAX_HORIZON_DAYS = 3650;

  public MonitorSettings {
    runs = List.copyOf(runs);
    horizonDays = horizonDays.stream().distinct().sorted().toList();
    horizonDays.forEach(
        days -> Checks.between(days, 1, MAX_HORIZON_DAYS, "a premium's horizon in days"));
    if (forecastPaths != 0) {
      Checks.between(
          forecastPaths, MIN_FORECAST_PATHS, MAX_FORECAST_PATHS, "forecast paths, unless 0,");
    }
    Set<String> labels = new HashSet<>();
    for (ModelRun run : runs) {
      if (!labels.add(run.label())) {
        throw new InvalidInputException("the model " + run.label() + " is given twice");
      }
    }
  }

  public static MonitorSettings of(List<ModelRun> runs) {
    return new MonitorSettings(
        DEFAULT_SEED, runs, DEFAULT_HORIZON_DAYS, DEFAULT_FORECAST_PATHS, AlertRules.defaults());
  }

  public MonitorSettings withRuns(List<ModelRun> others) {
    return new MonitorSettings(seed, others, horizonDays, forecastPaths, alerts);
  }

  public MonitorSettings withAlerts(AlertRules rules) {
    return new MonitorSettings(seed, runs, horizonDays, forecastPaths, rules);
  }

  /** With the rules that a service's journal began under, if it says. */
  public MonitorSettings atStartOf(List<? extends JournalEntry> journal) {
    return withAlerts(alerts.atStartOf(journal));
  }

  /** Whether the models' pool is published. */
  public boolean isPooled() {
    return forecastPaths > 0 && runs.stream().filter(run -> !run.isSlow()).count() > 1;
  }

  /** Returns the rule, unless it watches a figure that these settings do not publish. */
  public AlertRule requireFigureOf(AlertRule rule) {
    List<String> models = new ArrayList<>(runs.stream().map(ModelRun::label).toList());
    if (isPooled()) {
      models.add(Monitor.POOL);
    }
    AlertRules.requirePublished(rule, models, horizonDays, forecastPaths > 0);
    return rule;
  }

  public MonitorSettings withForecastPaths(int paths) {
    return new MonitorSettings(seed, runs, horizonDays, paths, alerts);
  }
}
