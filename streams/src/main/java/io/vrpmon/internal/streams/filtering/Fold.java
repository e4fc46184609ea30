package io.vrpmon.internal.streams.filtering;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.Outgoing;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One symbol's monitor in one lane. Lines are numbered as they are filed, and {@code saved <=
 * published <= filed}: after a restart, those from the snapshot up to the published ones are folded
 * again in silence. Only {@link #work} runs on a worker, and only it touches the monitor.
 */
final class Fold {
  private static final int LINES_A_JOB = 32;
  private static final int MAX_LINES_TO_REDO = 64;

  /**
   * Lines to fold.
   *
   * @param snapshot what to start from, if there is no monitor yet
   * @param silent how many of the lines have had their outputs published
   * @param unsaved how many lines have been folded since the last snapshot
   */
  record Job(List<byte[]> lines, Optional<byte[]> snapshot, long silent, long unsaved) {}

  /** What became of the first {@code lines} of a job. */
  record Result(int lines, List<Outgoing> outputs, Optional<byte[]> snapshot) {}

  private final String symbol;
  private final @Nullable MonitorSettings settings;
  private final SymbolStore store;
  private final Frames frames;
  private @Nullable Monitor monitor;
  private volatile boolean abandoned;
  private boolean started;
  private long lastSequence = -1;
  private long saved;
  private long folded;
  private long published;
  private long filed;

  /** With no settings, lines are only filed, for an instance that has some. */
  Fold(String symbol, @Nullable MonitorSettings settings, SymbolStore store, Frames frames) {
    this.symbol = symbol;
    this.settings = settings;
    this.store = store;
    this.frames = frames;
    store.cursor().ifPresent(this::restore);
  }

  boolean hasSeen(long sequence) {
    return sequence <= lastSequence;
  }

  /** How many lines this fold would skip by taking that one next. */
  long gapBefore(long sequence) {
    return sequence - lastSequence - 1;
  }

  void append(long sequence, byte[] line) {
    lastSequence = sequence;
    store.putItem(filed++, line);
    saveCursor();
  }

  boolean hasWork() {
    return settings != null && folded < filed;
  }

  long unpublished() {
    return filed - published;
  }

  Job nextJob() {
    List<byte[]> lines =
        LongStream.range(folded, Math.min(filed, folded + LINES_A_JOB))
            .mapToObj(store::item)
            .toList();
    Optional<byte[]> snapshot = started ? Optional.empty() : store.snapshot();
    started = true;
    return new Job(lines, snapshot, published - folded, folded - saved);
  }

  /** Folds at least one line, and stops early so that outputs keep coming. */
  Result work(Job job) {
    MonitorSettings settings = requireNonNull(this.settings);
    if (monitor == null) {
      monitor =
          job.snapshot()
              .map(bytes -> Monitor.restore(symbol, settings, bytes))
              .orElseGet(() -> new Monitor(symbol, settings));
    }
    long deadline = System.nanoTime() + Stage.SLICE.toNanos();
    List<Outgoing> outputs = new ArrayList<>();
    boolean closed = false;
    int done = 0;
    while (done < job.lines().size()
        && !abandoned
        && (done == 0 || System.nanoTime() - deadline < 0)) {
      JournalEntry entry =
          JournalRecords.toEntry((JournalRecord) frames.read(Topic.JOURNAL, job.lines().get(done)));
      monitor.accept(
          entry, done++ < job.silent() ? output -> {} : output -> outputs.add(encode(output)));
      closed |= !(entry instanceof Observation seen) || seen.isFinal();
    }
    boolean save = closed || job.unsaved() + done >= MAX_LINES_TO_REDO;
    return new Result(done, outputs, save ? Optional.of(monitor.snapshot()) : Optional.empty());
  }

  /** The outputs and the record of having sent them go into one transaction. */
  void publish(Result result, Outbox outbox) {
    result.outputs().forEach(output -> outbox.send(symbol, output));
    folded += result.lines();
    published = Math.max(published, folded);
    if (result.snapshot().isPresent()) {
      store.putSnapshot(result.snapshot().get());
      LongStream.range(saved, folded).forEach(store::deleteItem);
      saved = folded;
    }
    saveCursor();
  }

  void abandon() {
    abandoned = true;
  }

  private Outgoing encode(Output output) {
    Addressed addressed = OutputRecords.toRecord(output);
    return new Outgoing(
        frames.name(addressed.topic()), frames.write(addressed.topic(), addressed.record()));
  }

  private void restore(StateReader cursor) {
    lastSequence = cursor.readLong();
    saved = cursor.readLong();
    published = cursor.readLong();
    filed = cursor.readLong();
    folded = saved;
  }

  private void saveCursor() {
    store.putCursor(
        out -> out.writeLong(lastSequence).writeLong(saved).writeLong(published).writeLong(filed));
  }
}
