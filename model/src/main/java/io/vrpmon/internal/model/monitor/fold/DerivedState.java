package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.clock.VarianceClock;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.Judge;
import io.vrpmon.internal.model.monitor.alerts.OpenAlerts;
import io.vrpmon.internal.model.monitor.alerts.StaleInputs;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.forecasts.RealizedScale;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * All that a symbol's models have made of its sessions. It is a cache of the journal: the same
 * sessions, parameters and rules give the same state again.
 */
final class DerivedState {
  /** A forecast is scored at most this many sessions after it was made. */
  static final int OPEN_FORECAST_SESSIONS = Forecast.MONTH;

  /**
   * Raise this when what is saved here or below changes its meaning, so that every stored state is
   * derived again. A filter names its own layout.
   */
  private static final int LAYOUT = 5;

  /** Which densities a session gets. They cost many times as much as all else. */
  enum Densities {
    ALL,
    /** Only those that later states and premia depend on. */
    NEEDED,
    NONE,
    /** No densities, and no bands either. */
    MEANS_ONLY
  }

  private final String symbol;
  private final MonitorSettings settings;
  private final List<ModelTrack> tracks;
  private final boolean pooled;
  private final VarianceClock clock = new VarianceClock();
  private final RealizedScale scale = new RealizedScale();
  private final StaleInputs inputs = new StaleInputs();
  private final OpenAlerts alerts = new OpenAlerts();
  private final ModelPool pool = new ModelPool();
  private final PremiumHistory premia = new PremiumHistory();
  private final Consumer<Verdict> verdicts;
  private AlertRules rules;

  DerivedState(
      String symbol, MonitorSettings settings, AlertRules rules, Consumer<Verdict> verdicts) {
    this.rules = rules;
    this.verdicts = verdicts;
    this.symbol = symbol;
    this.settings = settings;
    tracks = settings.runs().stream().map(run -> new ModelTrack(symbol, run, settings)).toList();
    pooled = settings.isPooled();
  }

  /** What a saved state must have been made with, for a state of these settings to take it on. */
  List<String> layout() {
    List<String> parts = new ArrayList<>();
    parts.add(
        "monitor " + LAYOUT + ", seed " + settings.seed() + ", paths " + settings.forecastPaths());
    tracks.forEach(track -> parts.add(track.layout()));
    return parts;
  }

  /** The least that a session needs, if later states, premia and alerts are to be a replay's. */
  Densities leastFor(Observation seen) {
    return pooled && seen.isFinal() ? Densities.NEEDED : Densities.MEANS_ONLY;
  }

  /** The alerts that this state implies. */
  OpenAlerts alerts() {
    return alerts;
  }

  AlertRules rules() {
    return rules;
  }

  /** Takes other rules, and forgets the episodes of those that they end. */
  void follow(AlertRules others) {
    alerts.follow(rules, others);
    rules = others;
  }

  void observe(Observation seen, Vintage vintage, Densities densities, Consumer<Output> outputs) {
    // One model's outputs and readings, until the rules have seen them.
    List<Object> findings = new ArrayList<>();
    Consumer<Output> out =
        noting(
            output -> {
              Output ranked =
                  output instanceof Output.Premium premium ? premia.ranked(premium) : output;
              findings.add(ranked);
              outputs.accept(ranked);
            });
    var judge = new Judge(rules, alerts, verdicts, outputs);
    // A monitor of slow models alone runs beside one of fast models, which already reports on the
    // inputs.
    if (!settings.runs().stream().allMatch(ModelRun::isSlow)) {
      judge.inputs(
          new Stamp(symbol, "", seen.date(), seen.time(), seen.isFinal(), "", vintage),
          inputs.read(seen, needs(settings.runs())));
    }
    VarianceClock.Split split = clock.split(seen);
    if (seen.isFinal()) {
      scale.add(split.ordinary());
    }
    // The pool's weights come from the scores of every forecast so far.
    boolean forecasts =
        densities == Densities.ALL
            || (densities == Densities.NEEDED && (pooled || rules.needForecasts()));
    List<ModelPool.Member> members = new ArrayList<>();
    for (ModelTrack track : tracks) {
      Set<Channel> stale = inputs.of(seen, needs(List.of(track.configured())));
      if (!track.configured().isSlow()) {
        track
            .accept(
                seen,
                split,
                vintage,
                stale,
                scale,
                forecasts ? Densities.ALL : densities,
                findings::add,
                out)
            .ifPresent(readout -> members.add(new ModelPool.Member(readout, track.trackRecord())));
      } else if (seen.isFinal()) {
        Densities own = forecasts && rules.needForecasts() ? Densities.ALL : densities;
        track.accept(seen, split, vintage, stale, scale, own, findings::add, out);
      }
      judge.model(seen, findings, true);
      findings.clear();
    }
    if (pooled && (forecasts || densities == Densities.MEANS_ONLY)) {
      pool.accept(symbol, seen, vintage, members, out);
      judge.model(seen, findings, false);
    }
    if (seen.isFinal()) {
      inputs.remember(seen);
    }
  }

  /**
   * Gives the set to the models that it is for.
   *
   * @param recent the sessions that they are to filter again under it
   * @return the steps of that filtering, which must all be run before anything else
   */
  List<Runnable> change(
      ParameterChange change,
      Vintage vintage,
      Supplier<List<Observation>> recent,
      Consumer<Output> outputs) {
    List<Runnable> steps = new ArrayList<>();
    for (ModelTrack track : tracks) {
      if (track.configured().definition().name().equalsIgnoreCase(change.set().model())
          && track.change(change, vintage, noting(outputs))) {
        premia.forget(track.configured().label());
        // The clock must not know more of a session than it did at the time.
        var again = new VarianceClock();
        for (Observation session : recent.get()) {
          steps.add(() -> track.filterAgain(again.split(session), scale).forEach(premia::remember));
        }
      }
    }
    return steps;
  }

  /** The version of the parameters of the model with this name in outputs; empty for any other. */
  String parameterVersion(String model) {
    return tracks.stream()
        .filter(track -> track.configured().label().equals(model))
        .map(ModelTrack::parameterVersion)
        .findAny()
        .orElse("");
  }

  List<ModelRun> runs() {
    return tracks.stream().map(ModelTrack::run).toList();
  }

  /** The models that follow nowcasts, which are those that can value positions. */
  List<ModelTrack> fastTracks() {
    return tracks.stream().filter(track -> !track.configured().isSlow()).toList();
  }

  VarianceClock clock() {
    return clock;
  }

  RealizedScale scale() {
    return scale;
  }

  private Consumer<Output> noting(Consumer<Output> out) {
    return output -> {
      if (output instanceof Output.Alert alert) {
        alerts.report(alert, out);
      } else {
        out.accept(output);
      }
    };
  }

  private static List<Set<Channel>> needs(List<ModelRun> runs) {
    return runs.stream().flatMap(run -> run.definition().needs().stream()).toList();
  }

  byte[] save() {
    StateWriter out = new StateWriter();
    rules.save(out);
    clock.save(out);
    scale.save(out);
    inputs.save(out);
    alerts.save(out);
    pool.save(out);
    premia.save(out);
    tracks.forEach(track -> track.save(out));
    return out.toBytes();
  }

  /** Takes on a state that was saved under the same {@link #layout}. */
  void restore(byte[] saved) {
    StateReader in = new StateReader(saved);
    rules = AlertRules.restore(in);
    clock.restore(in);
    scale.restore(in);
    inputs.restore(in);
    alerts.restore(in);
    pool.restore(in);
    premia.restore(in);
    tracks.forEach(track -> track.restore(in));
  }
}
