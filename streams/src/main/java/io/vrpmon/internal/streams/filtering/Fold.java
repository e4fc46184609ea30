package io.vrpmon.internal.streams.filtering;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.SymbolStore;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The stream thread's side of one symbol's monitor in one lane. Lines are numbered as they are
 * filed, and {@code saved <= published <= filed}: after a restart, those from the snapshot up to
 * the published ones are folded again in silence.
 */
final class Fold {
  private static final int LINES_A_JOB = 32;

  private final String symbol;
  private final SymbolStore store;
  private final StoredArchive archive;
  private final @Nullable FoldWorker worker;
  private boolean started;
  private long lastSequence = -1;
  private long saved;
  private long folded;
  private long published;
  private long filed;

  /** The number of the last filed line that came after a gap, and how many lines were missed. */
  private long afterGap = -1;

  private long missed;

  /** With no worker, lines are only filed, for an instance that knows the symbol. */
  Fold(String symbol, SymbolStore store, StoredArchive archive, @Nullable FoldWorker worker) {
    this.symbol = symbol;
    this.store = store;
    this.archive = archive;
    this.worker = worker;
    store.cursor().ifPresent(this::restore);
  }

  boolean hasSeen(long sequence) {
    return sequence <= lastSequence;
  }

  void append(long sequence, byte[] line) {
    if (sequence > lastSequence + 1) {
      afterGap = filed;
      missed = sequence - lastSequence - 1;
    }
    lastSequence = sequence;
    store.putItem(filed++, line);
    saveCursor();
  }

  boolean hasWork() {
    return worker != null && folded < filed;
  }

  long unpublished() {
    return filed - published;
  }

  /** A line that follows a gap is always the first of its job. */
  FoldWorker.Job nextJob() {
    long end = Math.min(folded < afterGap ? afterGap : filed, folded + LINES_A_JOB);
    List<byte[]> lines = LongStream.range(folded, end).mapToObj(store::item).toList();
    Optional<byte[]> snapshot = started ? Optional.empty() : store.snapshot();
    started = true;
    return new FoldWorker.Job(
        lines, snapshot, published - folded, folded - saved, folded == afterGap ? missed : 0);
  }

  FoldWorker worker() {
    return requireNonNull(worker);
  }

  /** The outputs and the record of having sent them go into one transaction. */
  void publish(FoldWorker.Result result, Outbox outbox) {
    if (result.lines() == 0) {
      return;
    }
    result.outputs().forEach(output -> outbox.send(symbol, output));
    folded += result.lines();
    published = Math.max(published, folded);
    if (result.snapshot().isPresent()) {
      store.putSnapshot(result.snapshot().get());
      archive.flush();
      LongStream.range(saved, folded).forEach(store::deleteItem);
      saved = folded;
    }
    saveCursor();
  }

  private void restore(StateReader cursor) {
    lastSequence = cursor.readLong();
    saved = cursor.readLong();
    published = cursor.readLong();
    filed = cursor.readLong();
    folded = saved;
    // Release 0.1.0 ended its cursor here.
    if (cursor.hasMore()) {
      afterGap = cursor.readLong();
      missed = cursor.readLong();
    }
  }

  private void saveCursor() {
    store.putCursor(
        out -> {
          out.writeLong(lastSequence).writeLong(saved).writeLong(published).writeLong(filed);
          out.writeLong(afterGap).writeLong(missed);
        });
  }
}
