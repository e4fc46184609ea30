package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.archive.Archive;
import io.vrpmon.internal.model.monitor.archive.ArchivedJournal;
import io.vrpmon.internal.model.monitor.archive.Checkpoints;
import io.vrpmon.internal.model.monitor.archive.Checkpoints.Checkpoint;
import io.vrpmon.internal.model.monitor.fold.DerivedState.Densities;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a symbol's state equal to what its sessions, as now known, give from the start. Whatever
 * makes the state untrue, it is derived again by the very steps that a replay takes, and so has a
 * replay's bits. The work is cut into steps of one session, so that it can share a thread.
 */
final class Derivation {
  private static final Logger LOG = LoggerFactory.getLogger(Derivation.class);

  /**
   * The two rules that bound the cost. They are part of the fold, so a replay follows them too.
   *
   * @param memory sessions after which a filter has forgotten its start. New parameters are run
   *     over this many.
   * @param era each time this many more sessions have closed, the state starts anew from the last
   *     {@code memory} of them
   */
  record Bounds(int memory, int era) {
    /** A memory of four years, and an era of forty. */
    static final Bounds USUAL = new Bounds(1_008, 10_080);

    /** How many of a history's first sessions its state does not depend on. */
    int forgotten(int sessions) {
      return Math.max(0, sessions / era * era - memory);
    }
  }

  private final String symbol;
  private final MonitorSettings settings;
  private final Bounds bounds;
  private final ArchivedJournal journal;
  private final Checkpoints checkpoints;
  private final List<String> layout;
  private final Deque<Consumer<Consumer<Output>>> steps = new ArrayDeque<>();
  private DerivedState state;

  /** The rules that the journal began under. Later settings have no say in them. */
  private AlertRules firstRules;

  private Consumer<Verdict> listener = verdict -> {};
  private int revision;

  /** The number of the journal's line that was taken last. */
  private long line = -1;

  /** How many sessions came before the first that the state has seen. */
  private int forgotten;

  /** How many sessions came before the state's unbroken run of open forecasts. */
  private int forecastsFrom;

  Derivation(String symbol, MonitorSettings settings, Archive archive, Bounds bounds) {
    this.symbol = symbol;
    this.settings = settings;
    this.bounds = bounds;
    journal = new ArchivedJournal(archive);
    checkpoints = new Checkpoints(archive);
    firstRules = settings.alerts();
    state = blank();
    layout = state.layout();
  }

  private DerivedState blank() {
    return new DerivedState(symbol, settings, firstRules, this::tell);
  }

  void listen(Consumer<Verdict> verdicts) {
    listener = listener.andThen(verdicts);
  }

  /** Does some work whose verdicts only this listener hears. */
  void diverting(Consumer<Verdict> verdicts, Runnable work) {
    Consumer<Verdict> usual = listener;
    listener = verdicts;
    try {
      work.run();
    } finally {
      listener = usual;
    }
  }

  void tell(Verdict verdict) {
    listener.accept(verdict);
  }

  DerivedState state() {
    return state;
  }

  ArchivedJournal journal() {
    return journal;
  }

  int revision() {
    return revision;
  }

  Vintage vintage() {
    return new Vintage(line, revision);
  }

  void moveTo(long number) {
    line = number;
  }

  boolean isBusy() {
    return !steps.isEmpty();
  }

  void step(Consumer<Output> out) {
    steps.removeFirst().accept(out);
  }

  /** Adds a step after those that wait. */
  void then(Consumer<Consumer<Output>> step) {
    steps.addLast(step);
  }

  /** Takes the next nowcast or closed session. */
  void observe(Observation seen, Densities densities, Consumer<Output> out) {
    if (!seen.isFinal()) {
      state.observe(seen, vintage(), densities, out);
      return;
    }
    journal.add(seen);
    close(seen, journal.sessions(), densities, out);
    if (bounds.forgotten(journal.sessions()) != forgotten) {
      deriveAll();
    }
  }

  /** Takes the next parameter change. */
  void change(ParameterChange change, Consumer<Output> out) {
    apply(keep(change), out);
  }

  /** Takes the next change of the rules. */
  void change(RuleChange change) {
    journal.add(change);
    state.follow(new AlertRules(change.rules()));
  }

  /** Takes a whole history into an empty archive, and derives its state. */
  void deriveFrom(KnownHistory history) {
    for (JournalEntry entry : history.entries()) {
      if (entry instanceof ParameterChange change) {
        keep(change);
      } else if (entry instanceof RuleChange change) {
        journal.add(change);
      } else if (entry instanceof Observation seen && seen.isFinal()) {
        journal.add(seen);
      }
    }
    revision = history.revision();
    deriveAll();
  }

  private ParameterChange keep(ParameterChange change) {
    return journal.add(
        new ParameterChange(change.date(), change.time(), ModelTrack.thinned(change.set())));
  }

  /** Derives the state again with no help from earlier ones, and publishes nothing. */
  private void deriveAll() {
    derive(point -> false, LocalDate.MAX);
  }

  /** Derives the state again in a new revision, and publishes the past from the first change on. */
  void restate(LocalDate firstChanged) {
    revision++;
    int total = journal.sessions();
    int forecastsNeededFrom = Math.max(forgotten, total - DerivedState.OPEN_FORECAST_SESSIONS);
    boolean sameEra = bounds.forgotten(total) == forgotten;
    derive(
        point ->
            sameEra
                && point.date().isBefore(firstChanged)
                && point.forecastsFrom() <= forecastsNeededFrom,
        firstChanged);
  }

  private void derive(Predicate<Checkpoint> usable, LocalDate publishFrom) {
    int total = journal.sessions();
    forgotten = bounds.forgotten(total);
    Optional<Checkpoint> start =
        checkpoints
            .rewindTo(usable)
            .filter(point -> checkpoints.stateAt(point).filter(this::takeOn).isPresent());
    if (start.isEmpty()) {
      checkpoints.clear();
      state = blank();
    }
    forecastsFrom = start.map(Checkpoint::forecastsFrom).orElse(forgotten);
    LocalDate from = start.map(point -> point.date().plusDays(1)).orElse(LocalDate.MIN);
    List<Observation> sessions =
        journal.sessions(
            from, LocalDate.MAX, total - start.map(Checkpoint::sessions).orElse(forgotten));
    Deque<ParameterChange> changes = new ArrayDeque<>(journal.changes(from, LocalDate.MAX));
    if (start.isEmpty() && forgotten > 0) {
      dropReplaced(changes, sessions.get(0).date());
    }
    var rules = journal.rules(from);
    int count = total - sessions.size();
    for (Observation session : sessions) {
      thenApply(changes, session.date());
      thenFollow(rules.headMap(session.date(), true));
      int number = ++count;
      Densities densities =
          total - number < DerivedState.OPEN_FORECAST_SESSIONS ? Densities.ALL : Densities.NEEDED;
      // The figures of an earlier era were not made from this state.
      boolean published =
          !session.date().isBefore(publishFrom) && number > total / bounds.era * bounds.era;
      then(
          out -> {
            List<Output> outputs = new ArrayList<>();
            close(session, number, densities, outputs::add);
            if (published) {
              Output.Restated.of(outputs, publishFrom, number == total).forEach(out);
            }
          });
    }
    thenApply(changes, LocalDate.MAX);
    thenFollow(rules);
  }

  /** Takes the sets out of the map. */
  private void thenFollow(Map<LocalDate, List<List<AlertRule>>> due) {
    due.values().stream()
        .flatMap(List::stream)
        .forEach(rules -> then(out -> state.follow(new AlertRules(rules))));
    due.clear();
  }

  /** Of the changes up to a date, only each model's last matters to a state that starts then. */
  private static void dropReplaced(Deque<ParameterChange> changes, LocalDate start) {
    Map<String, ParameterChange> inForce = new LinkedHashMap<>();
    while (!changes.isEmpty() && !changes.getFirst().date().isAfter(start)) {
      ParameterChange change = changes.removeFirst();
      inForce.put(change.set().model(), new ParameterChange(start, change.time(), change.set()));
    }
    inForce.values().forEach(changes::addFirst);
  }

  private void thenApply(Deque<ParameterChange> changes, LocalDate through) {
    while (!changes.isEmpty() && !changes.getFirst().date().isAfter(through)) {
      ParameterChange change = changes.removeFirst();
      then(out -> apply(change, unpublished -> {}));
    }
  }

  private void apply(ParameterChange change, Consumer<Output> out) {
    List<Runnable> filtering =
        state.change(
            change,
            vintage(),
            () -> journal.sessions(LocalDate.MIN, change.date().minusDays(1), bounds.memory),
            out);
    Collections.reverse(filtering);
    filtering.forEach(step -> steps.addFirst(unused -> step.run()));
  }

  /** Closes the session that is the {@code number}th of the history, counted from 1. */
  private void close(Observation session, int number, Densities densities, Consumer<Output> out) {
    state.observe(session, vintage(), densities, out);
    forecastsFrom = densities == Densities.ALL ? forecastsFrom : number;
    checkpoints.offer(
        new Checkpoint(session.date(), number, forecastsFrom), journal.sessions(), state::save);
  }

  /**
   * Makes a saved state the current one, if it is whole. A filter whose author changed what it
   * saves and not its layout's name is caught here, as it does not save again what it read.
   */
  private boolean takeOn(byte[] saved) {
    DerivedState restored = blank();
    try {
      restored.restore(saved);
      if (Arrays.equals(restored.save(), saved)) {
        state = restored;
        return true;
      }
    } catch (RuntimeException problem) {
      LOG.debug("a stored state of {} cannot be read", symbol, problem);
    }
    return false;
  }

  void save(StateWriter out) {
    out.writeInt(revision).writeInt(forgotten).writeInt(forecastsFrom).writeLong(line);
    firstRules.save(out);
    journal.save(out);
    checkpoints.save(out);
    out.writeList(layout, (part, to) -> to.writeText(part)).writeBytes(state.save());
  }

  /** A state that does not fit these settings and this release is derived again. */
  void restore(StateReader in) {
    revision = in.readInt();
    forgotten = in.readInt();
    forecastsFrom = in.readInt();
    line = in.readLong();
    firstRules = AlertRules.restore(in);
    journal.restore(in);
    checkpoints.restore(in);
    List<String> savedLayout = in.readList(StateReader::readText);
    byte[] saved = in.readBytes();
    if (!savedLayout.equals(layout) || !takeOn(saved)) {
      LOG.info(
          "Deriving the state of {} again from {} sessions: {}",
          symbol,
          journal.sessions() - forgotten,
          savedLayout.equals(layout)
              ? "the stored one does not have the layout that it names, " + layout
              : "the stored one is of " + savedLayout + ", and not of " + layout);
      deriveAll();
    }
  }
}
