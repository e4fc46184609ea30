package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.explanation.Explainer;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.forecasts.ForecastBook;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one symbol's journal through the monitor, and passes on the outputs between two dates. */
public final class Replay implements Consumer<JournalEntry> {
  private final Monitor monitor;
  private final LocalDate from;
  private final LocalDate to;
  private final Consumer<Output> outputs;
  private final Map<String, String> hindsight = new LinkedHashMap<>();
  private final Map<List<String>, Output.Alert> firingBefore = new LinkedHashMap<>();
  private final Map<String, Output.Alert> failures = new LinkedHashMap<>();
  private @Nullable Explainer explainer;
  private Predicate<Observation> explained = seen -> false;
  private Consumer<Explanation> explanations = why -> {};
  private int sessions;
  private int nowcasts;

  /** Entries before {@code from} only warm the monitor up. */
  public Replay(Monitor monitor, LocalDate from, LocalDate to, Consumer<Output> outputs) {
    this.monitor = monitor;
    this.from = from;
    this.to = to;
    this.outputs = outputs;
  }

  /**
   * Also explains some observations between the two dates, for each model that has figures. One
   * with n inputs costs 2^n more steps of each filter. Call it before the first entry.
   */
  public Replay explaining(Predicate<Observation> which, Consumer<Explanation> listener) {
    explainer = new Explainer(monitor, List.of(), false);
    explained = which;
    explanations = listener;
    return this;
  }

  @Override
  public void accept(JournalEntry entry) {
    if (explainer != null && !entry.date().isAfter(to)) {
      explainer.expect(entry);
    }
    if (entry.date().isBefore(from)) {
      warmUpOn(entry);
    } else if (!entry.date().isAfter(to)) {
      if (entry instanceof Observation seen) {
        sessions += seen.isFinal() ? 1 : 0;
        nowcasts += seen.isFinal() ? 0 : 1;
      }
      take(entry);
    }
    if (explainer != null) {
      explainer.done(entry);
    }
  }

  private void take(JournalEntry entry) {
    Runnable taking = () -> monitor.accept(entry, this::publish);
    if (explainer != null && entry instanceof Observation seen && explained.test(seen)) {
      List<String> models =
          Stream.concat(monitor.runs().stream().map(ModelRun::label), Stream.of(Monitor.POOL))
              .toList();
      explainer.explain(seen, models, taking).stream()
          .filter(Explanation::hasFigures)
          .forEach(explanations);
    } else {
      taking.run();
    }
  }

  private void note(Output output) {
    if (explainer != null) {
      explainer.note(output);
    }
  }

  /** Counts an entry that the monitor is not to see, so that later lines keep their numbers. */
  public void passOver() {
    monitor.skipTo(monitor.nextLine() + 1);
  }

  /** Only forecasts that may be scored from {@link #from} on are made, unless a rule needs more. */
  private void warmUpOn(JournalEntry entry) {
    if (!monitor.rules().needOnlyMeans() || !monitor.rules().onPositions().isEmpty()) {
      monitor.accept(entry, this::warmUp);
    } else if (entry instanceof Observation seen
        && seen.isFinal()
        && !seen.date().plusDays(ForecastBook.MAX_OPEN_DAYS).isBefore(from)) {
      monitor.forecast(seen, this::warmUp);
    } else {
      monitor.skim(entry, this::warmUp);
    }
  }

  private void warmUp(Output output) {
    note(output);
    if (output instanceof Output.Alert alert) {
      firingBefore.compute(
          List.of(alert.stamp().model(), alert.rule()),
          (rule, earlier) -> alert.firing() ? alert : null);
    }
  }

  /**
   * Alerts that were already firing come first, under their own dates, so that the window shows all
   * that is on.
   */
  private void publish(Output output) {
    note(output);
    if (output instanceof Output.Restated) {
      return;
    }
    firingBefore.values().forEach(outputs);
    firingBefore.clear();
    Stamp stamp = output.stamp();
    if (output instanceof Output.State state
        && state.parametersThrough() != null
        && !stamp.date().isAfter(state.parametersThrough())) {
      hindsight.putIfAbsent(
          stamp.model(),
          "the parameters of %s were fitted on data through %s, so its figures up to then have hindsight"
              .formatted(stamp.model(), state.parametersThrough()));
    } else if (output instanceof Output.Alert alert
        && alert.firing()
        && alert.rule().equals(Monitor.FAILURE_RULE)) {
      failures.putIfAbsent(stamp.model(), alert);
    }
    outputs.accept(output);
  }

  public int sessions() {
    return sessions;
  }

  public int nowcasts() {
    return nowcasts;
  }

  /** What a reader of the outputs should know before trusting them. */
  public List<String> warnings() {
    return Stream.concat(
            hindsight.values().stream(),
            failures.values().stream()
                .map(
                    alert ->
                        "%s failed, first on %s (%s); alerts.csv lists each time"
                            .formatted(
                                alert.stamp().model(), alert.stamp().date(), alert.message())))
        .toList();
  }
}
