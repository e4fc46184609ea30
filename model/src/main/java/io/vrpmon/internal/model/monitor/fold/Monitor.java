package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.OpenAlerts;
import io.vrpmon.internal.model.monitor.alerts.PublishedAlerts;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.archive.Archive;
import io.vrpmon.internal.model.monitor.archive.MemoryArchive;
import io.vrpmon.internal.model.monitor.fold.DerivedState.Densities;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.nio.BufferUnderflowException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Folds one symbol's journal into outputs. The service, replay and backtests all run this class,
 * and its outputs depend on the settings and the entries alone. A model's outputs do not depend on
 * which other models run beside it.
 */
public final class Monitor {
  /**
   * The model name of the pool, which is published when two or more models run and densities are
   * on.
   */
  public static final String POOL = "pool";

  /** The alert that stands in for the figures of a model that failed. */
  public static final String FAILURE_RULE = AlertRules.FAILURE;

  /** The format of what surrounds the derived state, and of the archive. */
  private static final int FORMAT = 2;

  /** When the last observation was made. */
  private record Moment(LocalDate date, Instant time, boolean isFinal) {}

  private final String symbol;
  private final Archive archive;
  private final Derivation derivation;
  private final LiveBook book;
  private PublishedAlerts published = new PublishedAlerts(new OpenAlerts());
  private Moment last = new Moment(LocalDate.EPOCH, Instant.EPOCH, true);

  /** Whether {@link #published} may lack the alerts of the nowcasts that are to be redone. */
  private boolean takenOver;

  /** A monitor that has seen nothing, and keeps its past on the heap. */
  public Monitor(String symbol, MonitorSettings settings) {
    this(symbol, settings, new MemoryArchive());
  }

  /** A monitor that has seen nothing. The archive must be empty. */
  public Monitor(String symbol, MonitorSettings settings, Archive archive) {
    this(symbol, settings, archive, Derivation.Bounds.USUAL);
  }

  Monitor(String symbol, MonitorSettings settings, Archive archive, Derivation.Bounds bounds) {
    this.symbol = symbol;
    this.archive = archive;
    derivation = new Derivation(symbol, settings, archive, bounds);
    book = new LiveBook(derivation, settings);
  }

  /**
   * Whether an entry is a nowcast from over two weeks before a date. A nowcast leaves no trace but
   * the alerts that it starts, and few of those last so long, so a warm-up may pass over it.
   */
  public static boolean isOldNowcast(JournalEntry entry, LocalDate date) {
    return entry instanceof Observation seen
        && !seen.isFinal()
        && seen.date().plusWeeks(2).isBefore(date);
  }

  /** Takes an entry, and does all the work that it causes. */
  public void accept(JournalEntry entry, Consumer<Output> out) {
    finish(out);
    begin(entry);
    finish(out);
  }

  /**
   * Takes a session and makes no densities of it, which is many times faster. The pool and the
   * outcomes of later sessions then differ from a replay's.
   */
  public void warmUp(Observation session, Consumer<Output> out) {
    finish(out);
    begin(session, Densities.NONE, false);
    finish(out);
  }

  /**
   * Takes an entry and gives little more than its alerts and the means of its states and premia,
   * which is quicker again. Later outputs are a replay's, but for the outcomes of the forecasts
   * that were not made.
   */
  public void skim(JournalEntry entry, Consumer<Output> out) {
    finish(out);
    begin(
        entry,
        entry instanceof Observation seen ? derivation.state().leastFor(seen) : Densities.NONE,
        false);
    finish(out);
  }

  /** Takes an observation with its bands and forecasts, but does not value the positions. */
  public void forecast(Observation session, Consumer<Output> out) {
    finish(out);
    begin(session, Densities.ALL, false);
    finish(out);
  }

  /** The number that the next entry has in the journal. */
  public long nextLine() {
    return derivation.vintage().line() + 1;
  }

  /** Says which line comes next, where that may not be the one after the last. */
  public void skipTo(long line) {
    requireIdle();
    derivation.moveTo(line - 1);
  }

  /** Takes an entry, whose work {@link #proceed} then does. The monitor must not be busy. */
  public void begin(JournalEntry entry) {
    begin(entry, Densities.ALL, true);
  }

  private void begin(JournalEntry entry, Densities densities, boolean valued) {
    requireIdle();
    derivation.moveTo(nextLine());
    if (entry instanceof Observation seen) {
      observe(seen, densities, valued);
    } else if (entry instanceof ParameterChange change) {
      derivation.then(out -> derivation.change(change, out));
    } else if (entry instanceof CorrectionEntry correction && correction.restates()) {
      derivation.then(
          out ->
              derivation.journal().correct(correction).ifPresent(first -> restate(first, valued)));
    } else if (entry instanceof RuleChange change) {
      derivation.then(out -> follow(change, valued, out));
    } else if (entry instanceof PositionEntry position) {
      book.take(position);
      if (valued && !position.moreFollow()) {
        derivation.then(this::valueBetweenSessions);
      }
    }
  }

  /** Whether an entry, or the start from a state that did not fit, has left work to do. */
  public boolean isBusy() {
    return derivation.isBusy();
  }

  /** Does the next piece of that work, which costs about as much as one session. */
  public void proceed(Consumer<Output> out) {
    derivation.step(output -> published.publish(output, rules(), derivation::tell, out));
  }

  /**
   * Takes a nowcast again that was published after the last {@link #save}. Whoever saves the
   * monitor after every alert that it gives will so publish each alert once.
   */
  public void redo(Observation nowcast) {
    requireIdle();
    derivation.moveTo(nextLine());
    last = new Moment(nowcast.date(), nowcast.time(), false);
    derivation.observe(
        nowcast,
        Densities.ALL,
        output -> {
          if (takenOver && output instanceof Output.Alert alert) {
            published.told().note(alert);
          }
        });
  }

  /**
   * A function that gives the outputs and verdicts of an observation as if it came next, and leaves
   * no trace. It may be called until the monitor takes another entry.
   *
   * @param whole whether to give bands, densities and valuations too, and not only means
   */
  public Function<Observation, List<Object>> whatIf(boolean whole) {
    requireIdle();
    DerivedState state = derivation.state();
    byte[] saved = state.save();
    Moment before = last;
    return seen -> {
      List<Object> outputs = new ArrayList<>();
      try {
        last = new Moment(seen.date(), seen.time(), seen.isFinal());
        derivation.diverting(
            outputs::add,
            () ->
                state.observe(
                    seen,
                    derivation.vintage(),
                    whole ? Densities.ALL : Densities.MEANS_ONLY,
                    outputs::add));
        if (whole) {
          book.valueAfter(seen, this::stamp, outputs::add);
        }
        return outputs;
      } finally {
        state.restore(saved);
        last = before;
      }
    };
  }

  /** The models as they run now, each with the parameters that it has last been given. */
  public List<ModelRun> runs() {
    return derivation.state().runs();
  }

  /** How many corrections have changed the symbol's past. */
  public int revision() {
    return derivation.revision();
  }

  /** The alerts that subscribers take to be firing. */
  public OpenAlerts publishedAlerts() {
    return published.told();
  }

  /** The alert rules in force. */
  public AlertRules rules() {
    return derivation.state().rules();
  }

  /** Has the listener hear what each rule makes of each step, firing or not. */
  public void onVerdict(Consumer<Verdict> listener) {
    derivation.listen(listener);
  }

  /**
   * Rules on models wait for the next step, whose figures they need. The book can be valued now.
   */
  private void follow(RuleChange change, boolean valued, Consumer<Output> out) {
    AlertRules before = rules();
    derivation.change(change);
    published.endedBy(before, rules(), this::stamp).forEach(out);
    if (valued && !rules().onPositions().equals(before.onPositions())) {
      valueBetweenSessions(out);
    }
  }

  private void observe(Observation seen, Densities densities, boolean valued) {
    last = new Moment(seen.date(), seen.time(), seen.isFinal());
    derivation.then(
        out -> {
          derivation.observe(seen, densities, out);
          Consumer<Consumer<Output>> conclude =
              to -> {
                alignAlerts(to);
                revalue(seen, valued, to);
              };
          if (isBusy()) {
            derivation.then(conclude);
          } else {
            conclude.accept(out);
          }
        });
  }

  private void revalue(Observation seen, boolean published, Consumer<Output> out) {
    if (seen.isFinal()) {
      book.closed(seen);
    }
    if (published) {
      book.value(this::stamp, seen.isFinal() ? null : seen, out);
    }
    if (seen.isFinal()) {
      book.dropSettled(seen.date());
    }
  }

  /** During a session the book waits for the next nowcast, as the last one is not kept. */
  private void valueBetweenSessions(Consumer<Output> out) {
    if (last.isFinal && derivation.journal().sessions() > 0) {
      book.value(this::stamp, null, out);
    }
  }

  /** While a session is open, its next nowcast is needed to say which alerts still hold. */
  private void restate(LocalDate firstChanged, boolean valued) {
    derivation.restate(firstChanged);
    book.pastChanged();
    if (last.isFinal) {
      derivation.then(
          out -> {
            alignAlerts(out);
            if (valued) {
              valueBetweenSessions(out);
            }
          });
    }
  }

  private void alignAlerts(Consumer<Output> out) {
    published.changesTo(derivation.state().alerts(), this::stamp).forEach(out);
  }

  /** The stamp that a model's outputs have now. */
  public Stamp stamp(String model) {
    return new Stamp(
        symbol,
        model,
        last.date,
        last.time,
        last.isFinal,
        derivation.state().parameterVersion(model),
        derivation.vintage());
  }

  private void finish(Consumer<Output> out) {
    while (isBusy()) {
      proceed(out);
    }
  }

  private void requireIdle() {
    if (isBusy()) {
      throw new IllegalStateException("the monitor of " + symbol + " has work to finish first");
    }
  }

  /**
   * All but the archive, which must be stored with it. The monitor must not be busy. A nowcast
   * changes the result only by its time and line, and by raising or resolving an alert.
   */
  public byte[] save() {
    requireIdle();
    StateWriter out = new StateWriter().writeInt(FORMAT);
    out.writeDate(last.date).writeInstant(last.time).writeBoolean(last.isFinal);
    published.save(out);
    book.save(out);
    derivation.save(out);
    return out.toBytes();
  }

  /**
   * Continues from what was saved. If its state does not fit the settings, the monitor is busy
   * deriving it again. The result is empty if the bytes are damaged or of format 1, which had no
   * archive: {@link #rebuild} is then the way on.
   *
   * @throws InvalidInputException if a later release wrote them
   */
  public static Optional<Monitor> resume(
      String symbol, MonitorSettings settings, Archive archive, byte[] saved) {
    Monitor monitor = new Monitor(symbol, settings, archive);
    StateReader in = new StateReader(saved);
    try {
      int format = in.readInt();
      if (format > FORMAT) {
        throw new InvalidInputException(
            "the stored state of %s has format %s and this release reads format %s: run the release that wrote it, or a later one"
                .formatted(symbol, format, FORMAT));
      } else if (format < FORMAT) {
        return Optional.empty();
      }
      monitor.last = new Moment(in.readDate(), in.readInstant(), in.readBoolean());
      monitor.published.restore(in);
      monitor.book.restore(in);
      monitor.derivation.restore(in);
      return Optional.of(monitor);
    } catch (BufferUnderflowException | DateTimeException damaged) {
      return Optional.empty();
    }
  }

  /**
   * Fills an archive anew from a journal whose outputs have been published. The monitor is then
   * busy deriving its state.
   *
   * @param firing the alerts that subscribers take to be firing
   */
  public static Monitor rebuild(
      String symbol,
      MonitorSettings settings,
      Archive archive,
      List<JournalEntry> journal,
      OpenAlerts firing) {
    for (Archive.Kind kind : Archive.Kind.values()) {
      archive.all(kind).keySet().forEach(date -> archive.remove(kind, date));
    }
    Monitor monitor = new Monitor(symbol, settings.atStartOf(journal), archive);
    monitor.published = new PublishedAlerts(firing);
    monitor.takenOver = true;
    for (JournalEntry entry : journal) {
      if (entry instanceof Observation seen) {
        monitor.last = new Moment(seen.date(), seen.time(), seen.isFinal());
        monitor.revalue(seen, false, unpublished -> {});
      } else if (entry instanceof PositionEntry position) {
        monitor.book.take(position);
      }
    }
    monitor.derivation.deriveFrom(KnownHistory.of(journal));
    return monitor;
  }

  /** The whole monitor with its archive, for {@link #restore}. */
  public byte[] snapshot() {
    finish(unpublished -> {});
    StateWriter out = new StateWriter().writeBytes(save());
    MemoryArchive.write(archive, out);
    return out.toBytes();
  }

  /** Continues from a snapshot, under the same settings or others. It keeps its alert rules. */
  public static Monitor restore(String symbol, MonitorSettings settings, byte[] snapshot) {
    StateReader in = new StateReader(snapshot);
    byte[] saved = in.readBytes();
    return resume(symbol, settings, MemoryArchive.read(in), saved)
        .orElseThrow(() -> new InvalidInputException("the snapshot of " + symbol + " is damaged"));
  }
}
