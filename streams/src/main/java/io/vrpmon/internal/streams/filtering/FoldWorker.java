package io.vrpmon.internal.streams.filtering;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.OpenAlerts;
import io.vrpmon.internal.model.monitor.archive.Archive;
import io.vrpmon.internal.model.monitor.archive.FormatOneSnapshot;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.stage.Outgoing;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The workers' side of one symbol's monitor in one lane. It works for one slice of time and then
 * lets other symbols have the thread. Work that takes many slices, as a restatement may, gives
 * nothing until it is done, so it is published and stored in one transaction or not at all.
 */
final class FoldWorker {
  private static final Logger LOG = LoggerFactory.getLogger(FoldWorker.class);
  private static final int MAX_LINES_TO_REDO = 64;
  private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

  /**
   * Lines to fold. After a result of no lines, the next job starts with the same ones.
   *
   * @param snapshot what to start from, in the first job
   * @param silent how many of the lines have had their outputs published
   * @param unsaved how many lines have been folded since the last snapshot
   * @param missed how many lines of the journal before the first were never filed
   */
  record Job(
      List<byte[]> lines, Optional<byte[]> snapshot, long silent, long unsaved, long missed) {}

  /** What became of the first {@code lines} of a job. */
  record Result(int lines, List<Outgoing> outputs, Optional<byte[]> snapshot) {
    static final Result UNFINISHED = new Result(0, List.of(), Optional.empty());
  }

  private final String symbol;
  private final MonitorSettings settings;
  private final Archive archive;
  private final Frames frames;
  private final LongFunction<Optional<List<JournalEntry>>> journal;
  private Optional<byte[]> snapshot = Optional.empty();
  private @Nullable Monitor monitor;
  private volatile boolean abandoned;
  private long retryNanos = System.nanoTime();

  // These describe the work since the last result.
  private List<Outgoing> outputs = new ArrayList<>();
  private boolean prepared;
  private boolean mustSave;
  private int taken;

  /** {@code journal} gives the entries before a line, as {@link JournalSource} does. */
  FoldWorker(
      String symbol,
      MonitorSettings settings,
      Archive archive,
      Frames frames,
      LongFunction<Optional<List<JournalEntry>>> journal) {
    this.symbol = symbol;
    this.settings = settings;
    this.archive = archive;
    this.frames = frames;
    this.journal = journal;
  }

  Result work(Job job) {
    snapshot = job.snapshot().or(() -> snapshot);
    prepared = prepared || prepare(job);
    Monitor monitor = this.monitor;
    if (!prepared || monitor == null) {
      return Result.UNFINISHED;
    }
    long deadline = System.nanoTime() + Stage.SLICE.toNanos();
    do {
      if (!monitor.isBusy() && !takeNext(job, monitor)) {
        break;
      }
      if (monitor.isBusy()) {
        monitor.proceed(this::collect);
      }
    } while (!abandoned && System.nanoTime() - deadline < 0);
    if (monitor.isBusy() || taken == 0) {
      return Result.UNFINISHED;
    }
    boolean save = mustSave || job.unsaved() + taken >= MAX_LINES_TO_REDO;
    var result = new Result(taken, outputs, save ? Optional.of(monitor.save()) : Optional.empty());
    outputs = new ArrayList<>();
    prepared = false;
    mustSave = false;
    taken = 0;
    return result;
  }

  void abandon() {
    abandoned = true;
  }

  private boolean takeNext(Job job, Monitor monitor) {
    if (taken == job.lines().size()) {
      return false;
    }
    JournalRecord line = line(job, taken);
    JournalEntry entry = JournalRecords.toEntry(line);
    // It may take long, and the outputs in hand are not to wait for it.
    if (taken > 0 && !(entry instanceof Observation)) {
      return false;
    }
    monitor.skipTo(line.getSequence());
    // Any other line is followed by a snapshot, so only nowcasts are ever redone.
    if (entry instanceof Observation seen && !seen.isFinal()) {
      if (taken++ < job.silent()) {
        monitor.redo(seen);
        return true;
      }
    } else {
      taken++;
      mustSave = true;
    }
    monitor.begin(entry);
    return true;
  }

  /**
   * Makes sure of a monitor that has all lines before the job's. False if it must be tried again.
   */
  private boolean prepare(Job job) {
    if (monitor == null) {
      monitor =
          snapshot.flatMap(saved -> Monitor.resume(symbol, settings, archive, saved)).orElse(null);
    }
    if (monitor == null || job.missed() > 0) {
      JournalRecord first = line(job, 0);
      if (first.getSequence() == 0) {
        // Any other rules come as a line, so that they do not depend on this instance's file.
        monitor = new Monitor(symbol, settings.withAlerts(AlertRules.defaults()), archive);
      } else if (!recoverPast(first, job.missed())) {
        return false;
      }
    }
    snapshot = Optional.empty();
    mustSave |= monitor != null && monitor.isBusy();
    return true;
  }

  /** Takes the past from the journal, for a store of format 1, a damaged one or one with a gap. */
  private boolean recoverPast(JournalRecord first, long missed) {
    if (System.nanoTime() - retryNanos < 0) {
      return false;
    }
    Optional<List<JournalEntry>> past;
    try {
      past = journal.apply(first.getSequence());
    } catch (RuntimeException e) {
      LOG.warn("{} waits, as its journal cannot be read: {}", symbol, e.getMessage());
      retryNanos = System.nanoTime() + RETRY_AFTER.toNanos();
      return false;
    }
    Monitor recovered = monitor;
    if (recovered == null || past.isPresent()) {
      Optional<FormatOneSnapshot> old = snapshot.flatMap(FormatOneSnapshot::read);
      OpenAlerts firing =
          recovered == null
              ? old.map(FormatOneSnapshot::alerts).orElseGet(OpenAlerts::new)
              : recovered.publishedAlerts();
      List<JournalEntry> entries =
          past.or(() -> old.map(FormatOneSnapshot::recent)).orElse(List.of());
      LOG.info(
          "Deriving the state of {} again from {} {}: {}",
          symbol,
          entries.size(),
          past.isPresent() ? "lines of its journal" : "stored lines",
          old.isPresent() ? "its store has format 1" : "its store lacks some of its past");
      MonitorSettings atStart = settings.atStartOf(List.of(JournalRecords.toEntry(first)));
      recovered = Monitor.rebuild(symbol, atStart, archive, entries, firing);
      monitor = recovered;
    }
    if (past.isEmpty()) {
      reportGap(first, missed > 0 ? missed : first.getSequence(), recovered.revision());
    }
    return true;
  }

  /** The episode is over as it starts: filtering goes on from the line in hand. */
  private void reportGap(JournalRecord line, long lines, int revision) {
    String message =
        "the journal lacks some of the %s lines before line %s that a filter needs, so it differs from a replay"
            .formatted(lines, line.getSequence());
    LOG.warn("{}: {}", symbol, message);
    var stamp =
        new Stamp(
            symbol,
            "",
            line.getDate(),
            line.getTime(),
            false,
            "",
            new Vintage(line.getSequence(), revision));
    for (boolean firing : List.of(true, false)) {
      collect(new Output.Alert(stamp, "journal-gap", firing, (double) lines, 0, message));
    }
  }

  private JournalRecord line(Job job, int index) {
    return (JournalRecord) frames.read(Topic.JOURNAL, job.lines().get(index));
  }

  private void collect(Output output) {
    mustSave |= output instanceof Output.Alert;
    Addressed addressed = OutputRecords.toRecord(output);
    outputs.add(
        new Outgoing(
            frames.name(addressed.topic()), frames.write(addressed.topic(), addressed.record())));
  }
}
