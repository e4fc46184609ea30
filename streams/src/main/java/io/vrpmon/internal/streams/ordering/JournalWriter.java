package io.vrpmon.internal.streams.ordering;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.Refusal;
import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.ModelParameters;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes one symbol's journal: its inputs wait until the watermark passes them, then go through the
 * sequencer. After a restart the sequencer is its last snapshot plus the inputs released since.
 */
final class JournalWriter implements Sequencer.Listener {
  private static final int MIN_BYTES_BETWEEN_SNAPSHOTS = 32 * 1024;

  /** More than the stray-print filter holds back. */
  private static final int REMEMBERED_TICKS = 32;

  private final String symbol;
  private final SymbolStore store;
  private final Frames frames;
  private final Outbox outbox;
  private final Watermark watermark;
  private final Deque<Arrival> recentTicks = new ArrayDeque<>();
  private final Sequencer sequencer;
  private final ReorderBuffer buffer;
  private @Nullable Arrival current;
  private boolean redoing;
  private long lines;
  private long bytesUntilSnapshot = MIN_BYTES_BETWEEN_SNAPSHOTS;

  JournalWriter(
      String symbol, SymbolSettings settings, SymbolStore store, Frames frames, Outbox outbox) {
    this.symbol = symbol;
    this.store = store;
    this.frames = frames;
    this.outbox = outbox;
    watermark = new Watermark(settings);
    StateReader snapshot = store.snapshot().map(StoreFormat::reader).orElse(null);
    if (snapshot == null) {
      buffer = new ReorderBuffer(store, Micros.NEVER);
      sequencer = new Sequencer(settings.sequencing());
    } else {
      buffer = new ReorderBuffer(store, snapshot.readLong());
      snapshot
          .readList(StateReader::readBytes)
          .forEach(tick -> recentTicks.addAll(Arrival.unpack(tick)));
      sequencer = Sequencer.restore(settings.sequencing(), snapshot);
    }
    store.cursor().ifPresent(this::redo);
  }

  long waiting() {
    return buffer.size();
  }

  void admit(List<Arrival> batch) {
    List<Arrival> timely = new ArrayList<>(batch.size());
    for (Arrival input : batch) {
      switch (input.topic()) {
        case PARAMETERS -> offerParameters(input);
        case CORRECTIONS -> correct(input);
        case PROGRESS -> watermark.promise(input.time(), outbox.now());
        default -> {
          watermark.hear(input, outbox.now());
          Optional<String> lateness = watermark.lateness(input);
          if (lateness.isPresent()) {
            reject(input, RejectReason.LATE, lateness.get());
          } else {
            watermark.saw(input, outbox.now());
            timely.add(input);
          }
        }
      }
    }
    buffer.add(timely);
    saveCursor();
  }

  /**
   * Releases what the watermark allows, and what exceeds the buffer's capacity. Returns false if it
   * may have more to do at once.
   */
  boolean advance(IntakeClock clock, int capacity, long deadlineNanos) {
    long reach = watermark.reach(clock);
    if (reach <= watermark.released() && buffer.size() <= capacity) {
      return true;
    }
    long linesBefore = lines;
    long sizeBefore = buffer.size();
    boolean whole = release(reach, capacity, deadlineNanos);
    boolean silent = whole && watermark.isSilentAt(reach, clock);
    if (whole) {
      watermark.release(reach);
    }
    if (silent) {
      sequencer.silentUntil(Micros.instant(watermark.released()), this);
    } else {
      sequencer.advanceTo(Micros.instant(watermark.released()), this);
    }
    // What silence wrote cannot be redone from the inputs.
    if (bytesUntilSnapshot <= 0 || (silent && lines > linesBefore)) {
      saveSnapshot();
    } else if (lines > linesBefore || buffer.size() < sizeBefore) {
      saveCursor();
    }
    return whole && watermark.reach(clock) <= watermark.released();
  }

  @Override
  public void entry(JournalEntry entry) {
    if (!redoing) {
      outbox.handling(entry.time());
      outbox.send(symbol, Topic.JOURNAL, JournalRecords.toRecord(symbol, lines++, entry));
    }
  }

  @Override
  public void rejected(Rejection rejection) {
    if (!redoing) {
      Arrival origin =
          rejection.kind() == Rejection.Kind.STRAY_PRINT
              ? originOf(rejection.event())
              : requireNonNull(current);
      reject(
          origin,
          rejection.kind() == Rejection.Kind.LATE ? RejectReason.LATE : RejectReason.INVALID,
          rejection.reason());
    }
  }

  @Override
  public void outsideHours(MarketEvent.Tick tick) {
    recentTicks.removeLast();
  }

  private boolean release(long reach, int capacity, long deadlineNanos) {
    Arrival first;
    for (int done = 1;
        (first = buffer.takeThrough(buffer.size() > capacity ? Long.MAX_VALUE : reach)) != null;
        done++) {
      // Inputs of one instant go together: the watermark cannot stand between them.
      for (Arrival input = first; input != null; input = buffer.takeThrough(first.time())) {
        feed(input);
      }
      watermark.release(first.time());
      if ((done % 16 == 0 || first.topic() == Topic.OPTION_QUOTES)
          && System.nanoTime() - deadlineNanos > 0) {
        return false;
      }
    }
    return true;
  }

  private void feed(Arrival input) {
    current = input;
    bytesUntilSnapshot -= input.bytes();
    if (input.topic() == Topic.TICKS) {
      recentTicks.addLast(input);
    }
    sequencer.accept(event(input), this);
    if (recentTicks.size() > REMEMBERED_TICKS) {
      recentTicks.removeFirst();
    }
  }

  private MarketEvent event(Arrival input) {
    return EventRecords.toEvent(frames.read(input.topic(), input.headers(), input.value()));
  }

  private Arrival originOf(MarketEvent stray) {
    Arrival origin =
        recentTicks.stream()
            .filter(tick -> tick.time() == Micros.of(stray.time()) && event(tick).equals(stray))
            .findFirst()
            .orElse(new Arrival(Topic.TICKS, -1, -1, 0, null, null, List.of()));
    recentTicks.remove(origin);
    return origin;
  }

  private void offerParameters(Arrival input) {
    try {
      sequencer.offer(
          ParameterRecords.toSet(
              (ModelParameters) frames.read(Topic.PARAMETERS, input.headers(), input.value())));
    } catch (InvalidInputException e) {
      reject(input, RejectReason.OVER_LIMIT, e.getMessage());
    }
    saveSnapshot();
  }

  private void correct(Arrival input) {
    var report = (CorrectionReport) frames.read(Topic.CORRECTIONS, input.value());
    try {
      sequencer.correct(CorrectionRecords.toCorrection(report), this);
    } catch (InvalidInputException e) {
      reject(input, RejectReason.OVER_LIMIT, e.getMessage());
    }
    saveSnapshot();
  }

  private void reject(Arrival input, RejectReason reason, @Nullable String fault) {
    outbox.reject(input, new Refusal(symbol, reason, fault));
  }

  private void redo(StateReader cursor) {
    lines = cursor.readLong();
    watermark.restore(cursor);
    redoing = true;
    for (Arrival input; (input = buffer.takeThrough(watermark.released())) != null; ) {
      feed(input);
    }
    if (watermark.released() != Micros.NEVER) {
      sequencer.advanceTo(Micros.instant(watermark.released()), this);
    }
    redoing = false;
  }

  private void saveCursor() {
    store.putCursor(out -> watermark.save(out.writeLong(lines)));
  }

  // As many bytes of input pass between snapshots as a snapshot takes, so they cost a tick little.
  private void saveSnapshot() {
    StateWriter out = StoreFormat.writer().writeLong(watermark.released());
    out.writeList(recentTicks, (tick, to) -> to.writeBytes(tick.appendedTo(null)));
    sequencer.save(out);
    byte[] snapshot = out.toBytes();
    store.putSnapshot(snapshot);
    buffer.forgetThrough(watermark.released());
    bytesUntilSnapshot = Math.max(MIN_BYTES_BETWEEN_SNAPSHOTS, snapshot.length);
    saveCursor();
  }
}
