package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Stands beside a monitor, and explains the observations that it is asked to. It changes none of
 * the monitor's outputs, but must {@link #note} them all.
 */
public final class Explainer {
  private final Monitor monitor;
  private final List<AskedFigure> asked;
  private final boolean byTenor;

  /** The outputs and verdicts of the entry in hand. */
  private final List<Object> step = new ArrayList<>();

  /** Each model's last close with figures, as it was published. */
  private final Map<String, List<Object>> closes = new HashMap<>();

  private final List<Output.Alert> alerts = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();

  /** The session with no data on which the changes since the last close are measured. */
  private Observation blank = Observation.empty(LocalDate.EPOCH, Instant.EPOCH);

  /** Entries of one kind between two closes, with what the blank session gave before them. */
  private record Change(String name, List<Object> before) {}

  /**
   * Takes a monitor that has seen nothing.
   *
   * @param more figures to explain beside the usual ones, and those of the rules that fire
   * @param byTenor whether to split the share of implied variance, at twice the cost for each tenor
   */
  public Explainer(Monitor monitor, List<AskedFigure> more, boolean byTenor) {
    this.monitor = monitor;
    this.byTenor = byTenor;
    asked =
        Stream.of(AskedFigure.HEADLINES, AskedFigure.STORED, more).flatMap(List::stream).toList();
    monitor.onVerdict(step::add);
  }

  /**
   * Explains one date of a journal as it was published: its close, or else its last nowcast.
   *
   * @param model as outputs name it
   * @throws InvalidInputException if there is no such session or model
   */
  public static Explanation explain(
      String symbol,
      MonitorSettings settings,
      String model,
      List<JournalEntry> journal,
      LocalDate date) {
    Inquiry inquiry = new Inquiry(symbol, settings, model, journal);
    return inquiry.explain(inquiry.lineOf(date, Instant.MAX));
  }

  /** Takes an output of the monitor. */
  public void note(Output output) {
    step.add(output);
    if (output instanceof Output.Alert alert) {
      alerts.add(alert);
    }
  }

  /** Says that the monitor has finished an entry. */
  public void done(JournalEntry entry) {
    if (entry instanceof Observation seen && seen.isFinal()) {
      List<Object> close = List.copyOf(step);
      for (Object found : close) {
        if (found instanceof Output.Premium premium) {
          closes.put(premium.stamp().model(), close);
        }
      }
      changes.clear();
      blank =
          Observation.empty(seen.date().plusDays(1), seen.time().plus(Duration.ofDays(1)))
              .withAgenda(seen.agenda().from(seen.date().plusDays(1)));
      Map<List<String>, Output.Alert> on = new LinkedHashMap<>();
      for (Output.Alert alert : alerts) {
        on.compute(
            List.of(alert.stamp().model(), alert.rule()),
            (rule, old) -> alert.firing() ? alert : null);
      }
      alerts.clear();
      alerts.addAll(on.values());
    }
    step.clear();
  }

  /**
   * Says that the monitor is about to take an entry. If that changes parameters, the past or the
   * positions, its effect gets a share of its own, and is not put down to time.
   */
  public void expect(JournalEntry entry) {
    String name = "";
    if (entry instanceof ParameterChange) {
      name = "parameters";
    } else if (entry instanceof CorrectionEntry correction && correction.restates()) {
      name = "corrections";
    } else if (entry instanceof PositionEntry
        && asked.stream().anyMatch(AskedFigure::isOfPositions)) {
      name = "positions";
    }
    boolean goesOn = !changes.isEmpty() && changes.get(changes.size() - 1).name.equals(name);
    if (!name.isEmpty() && !goesOn && !closes.isEmpty()) {
      if (changes.isEmpty() && entry.date().isAfter(blank.date())) {
        blank =
            Observation.empty(entry.date(), blank.time())
                .withAgenda(blank.agenda().from(entry.date()));
      }
      changes.add(new Change(name, blankSession()));
    }
  }

  private List<Object> blankSession() {
    boolean whole =
        !asked.stream().allMatch(AskedFigure::isMean) || !monitor.rules().needOnlyMeans();
    return monitor.whatIf(whole).apply(blank);
  }

  /**
   * Explains the next observation for each of the models.
   *
   * @param taking makes the monitor take it, and passes its outputs to {@link #note}
   */
  public List<Explanation> explain(Observation seen, List<String> models, Runnable taking) {
    List<Change> between = new ArrayList<>(changes);
    if (!between.isEmpty()) {
      between.add(new Change("", blankSession()));
    }
    var means = new InputTrials(seen, monitor.whatIf(false));
    var whole = new InputTrials(seen, observation -> monitor.whatIf(true).apply(observation));
    Map<String, Map<String, Move>> moves = new HashMap<>();
    for (String model : models) {
      Map<String, Move> own = new LinkedHashMap<>();
      for (AskedFigure figure : figuresOf(model, monitor.rules().needOnlyMeans() ? means : whole)) {
        InputTrials trials = figure.isMean() ? means : whole;
        for (String key : figure.in(Findings.of(model, trials.withAll())).keySet()) {
          own.computeIfAbsent(key, name -> move(figure, name, model, trials, between));
        }
      }
      moves.put(model, own);
    }
    taking.run();
    return models.stream()
        .map(model -> explanation(seen, model, Objects.requireNonNull(moves.get(model))))
        .toList();
  }

  private List<AskedFigure> figuresOf(String model, InputTrials trials) {
    List<AskedFigure> figures = new ArrayList<>(asked);
    for (Verdict verdict : Findings.of(model, trials.withAll()).all(Verdict.class)) {
      // The rule on stale inputs names no model, and has nothing to share out.
      if ((verdict.firing() || verdict.wasFiring()) && !verdict.stamp().model().isEmpty()) {
        figures.add(AskedFigure.watchedBy(verdict.rule()));
      }
    }
    if (asked.stream().anyMatch(AskedFigure::isOfPositions)) {
      monitor.rules().onPositions().forEach(rule -> figures.add(AskedFigure.watchedBy(rule)));
    }
    return figures;
  }

  private Move move(
      AskedFigure figure, String key, String model, InputTrials trials, List<Change> between) {
    ToDoubleFunction<List<Object>> found =
        outputs -> figure.in(Findings.of(model, outputs)).getOrDefault(key, Double.NaN);
    double before = found.applyAsDouble(closes.getOrDefault(model, List.of()));
    double after = found.applyAsDouble(trials.withAll());
    if (Double.isNaN(before) || Double.isNaN(after)) {
      return new Move(figure.figure(), before, after, Map.of(), Map.of());
    }
    // Where a trial gives no figure, the last one would still stand.
    IdentityHashMap<List<Object>, Double> read = new IdentityHashMap<>();
    ToDoubleFunction<List<Object>> value =
        outputs -> {
          double figured = read.computeIfAbsent(outputs, found::applyAsDouble);
          return Double.isNaN(figured) ? before : figured;
        };
    Map<String, Double> shares = new LinkedHashMap<>();
    shares.put(Move.TIME, value.applyAsDouble(trials.withNone()) - before);
    for (int i = 1; i < between.size(); i++) {
      double effect =
          value.applyAsDouble(between.get(i).before)
              - value.applyAsDouble(between.get(i - 1).before);
      shares.merge(between.get(i - 1).name, effect, Double::sum);
      shares.merge(Move.TIME, -effect, Double::sum);
    }
    shares.putAll(trials.byInput(value));
    return new Move(
        figure.figure(),
        before,
        after,
        shares,
        byTenor && figure.isMean() ? trials.byTenor(value) : Map.of());
  }

  private Explanation explanation(Observation seen, String model, Map<String, Move> moves) {
    Findings now = Findings.of(model, step);
    Findings then = Findings.of(model, closes.getOrDefault(model, List.of()));
    return new Explanation(
        now.stamp().orElseGet(() -> monitor.stamp(model)),
        seen,
        then.stamp().orElse(null),
        moves,
        monitor.runs().stream()
            .filter(run -> model.equals(Monitor.POOL) ? !run.isSlow() : run.label().equals(model))
            .toList(),
        then.state(),
        now.state(),
        now.all(Verdict.class).stream()
            .filter(verdict -> verdict.stamp().time().equals(seen.time()))
            .toList(),
        alerts.stream().filter(alert -> Findings.concerns(model, alert.stamp())).toList());
  }
}
