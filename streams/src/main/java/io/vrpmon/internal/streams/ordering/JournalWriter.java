package io.vrpmon.internal.streams.ordering;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.InputTiming;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.NoticeRecords;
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
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes one symbol's journal: its inputs wait until the watermark passes them, then go through the
 * sequencer. After a restart the sequencer is its last snapshot plus the inputs released since.
 */
final class JournalWriter implements Sequencer.Listener {
  private static final int MIN_BYTES_BETWEEN_SNAPSHOTS = 32 * 1024;

  /** A symbol has stalled if its inputs are due and wait this much longer than they should. */
  private static final Duration STALL = Duration.ofMinutes(2);

  /** A nowcast with no input this young, and none from its own interval, was made blind. */
  private static final double MIN_BLIND_SECONDS = 60;

  private final String symbol;
  private final SymbolSettings settings;
  private final SymbolStore store;
  private final Frames frames;
  private final Outbox outbox;
  private final Watermark watermark;
  private final LeapGuard leaps;
  private final HeldOrigins origins = new HeldOrigins(this::event);
  private final Sequencer sequencer;
  private final ReorderBuffer buffer;

  /** Inputs on their way into the buffer, which stores them together. */
  private final List<Arrival> accepted = new ArrayList<>();

  /** The input that the sequencer is taking, and its event. */
  private @Nullable Arrival current;

  private @Nullable MarketEvent currentEvent;
  private @Nullable Arrival lastPromise;

  /** When the journal last moved on, or had nothing to wait for, by the wall clock. */
  private long movedAt;

  /** Whether inputs are being fed again after a restart, when their lines are written already. */
  private boolean redoing;

  private long lines;
  private long bytesUntilSnapshot = MIN_BYTES_BETWEEN_SNAPSHOTS;

  JournalWriter(
      String symbol, SymbolSettings settings, SymbolStore store, Frames frames, Outbox outbox) {
    this.symbol = symbol;
    this.settings = settings;
    this.store = store;
    this.frames = frames;
    this.outbox = outbox;
    watermark = new Watermark(settings);
    leaps = new LeapGuard(settings, watermark, store.annex("leaps"), this::accept, this::refute);
    movedAt = outbox.now();
    StateReader snapshot = store.snapshot().map(StoreFormat::reader).orElse(null);
    if (snapshot == null) {
      buffer = new ReorderBuffer(store, Micros.NEVER);
      sequencer = new Sequencer(settings.sequencing());
    } else {
      buffer = new ReorderBuffer(store, snapshot.readLong());
      origins.restore(snapshot);
      sequencer = Sequencer.restore(settings.sequencing(), snapshot);
    }
    store.cursor().ifPresent(this::redo);
  }

  /** How many lines the journal behind this store has; empty if the symbol has no state. */
  static Optional<Long> linesIn(SymbolStore store) {
    return store.cursor().map(StateReader::readLong);
  }

  long waiting() {
    return buffer.size() + leaps.size();
  }

  void admit(List<Arrival> batch) {
    List<Arrival> positions = new ArrayList<>();
    for (Arrival input : batch) {
      switch (input.topic()) {
        case PARAMETERS -> offerParameters(input);
        case CORRECTIONS -> correct(input);
        case EVENTS, ADJUSTMENTS -> post(input);
        case POSITIONS -> positions.add(input);
        case PROGRESS -> {
          lastPromise = input;
          watermark.promise(input.time(), outbox.now());
        }
        default -> leaps.offer(input, outbox.now());
      }
    }
    if (!positions.isEmpty()) {
      new PositionLedger(
              symbol, settings.sequencing().calendar(), store.annex("positions"), frames, outbox)
          .book(positions, watermark.released())
          .forEach(this::entry);
    }
    storeAccepted();
  }

  /** Puts the journal under these rules, from its next line on. */
  void follow(AlertRules rules) {
    new RuleLedger(settings.sequencing(), store.annex("rules"))
        .follow(rules, lines, watermark.released())
        .ifPresent(
            change -> {
              entry(change);
              saveCursor();
            });
  }

  /** What has held the journal up for too long, if anything has. */
  Optional<String> stall(IntakeClock clock) {
    long now = outbox.now();
    Arrival due = buffer.firstThrough(now);
    Arrival stuck = due == null ? leaps.first().orElse(null) : due;
    if (stuck == null) {
      movedAt = now;
    }
    if (stuck == null
        || now - movedAt < Micros.of(STALL.plus(settings.grace()).plus(settings.quietAfter()))) {
      return Optional.empty();
    }
    return Optional.of(
        "%s partition %s offset %s, of %s, waits for %s"
            .formatted(
                frames.name(stuck.topic()),
                stuck.partition(),
                stuck.offset(),
                Micros.instant(stuck.time()),
                due == null
                    ? "a second record to confirm that its topic has leapt that far"
                    : frames.name(watermark.awaitedTopic(clock, now - Micros.of(STALL) / 2))));
  }

  /**
   * Releases what the watermark allows, and what exceeds the buffer's capacity. Returns false if it
   * may have more to do at once.
   */
  boolean advance(IntakeClock clock, int capacity, long deadlineNanos) {
    long reach = reach(clock);
    if (reach <= watermark.released() && buffer.size() <= capacity) {
      return true;
    }
    movedAt = outbox.now();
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
    if (entry instanceof Observation seen && seen.isFinal()) {
      origins.clear();
    }
    if (!redoing) {
      outbox.handling(entry.time());
      outbox.send(symbol, Topic.JOURNAL, JournalRecords.toRecord(symbol, lines++, marked(entry)));
    }
  }

  @Override
  public void held(MarketEvent event) {
    origins.add(requireNonNull(current));
  }

  @Override
  public void rejected(Rejection rejection) {
    Arrival origin = originOf(rejection.event());
    // Replacing a close or a report is how a producer corrects it, and is no fault.
    if (!redoing && rejection.kind() != Rejection.Kind.DUPLICATE) {
      reject(
          origin,
          rejection.kind() == Rejection.Kind.LATE ? RejectReason.LATE : RejectReason.INVALID,
          rejection.reason());
    }
  }

  /** An input that the journal has passed takes the next turn, unless its session is final. */
  private void accept(Arrival input) {
    watermark.hear(input, outbox.now());
    if (watermark.isFinal(input.time())) {
      reject(
          input,
          RejectReason.LATE,
          "it belongs to "
              + settings.sequencing().dateOf(Micros.instant(input.time()))
              + ", which is final; change that with vrpmon correct or publish --restate");
      return;
    }
    watermark.saw(input, outbox.now());
    long next = watermark.released() + 1;
    accepted.add(input.time() < next ? input.sortedAt(next) : input);
  }

  private void refute(Arrival leap) {
    reject(
        leap,
        RejectReason.INVALID,
        "it belongs at "
            + Micros.instant(leap.time())
            + ", but its topic went on with earlier sessions");
  }

  private void storeAccepted() {
    buffer.add(accepted);
    accepted.clear();
    leaps.save();
    saveCursor();
  }

  /** Decides the held leaps and the promise that are due, and gives the watermark's reach. */
  private long reach(IntakeClock clock) {
    long promise = watermark.duePromise(clock);
    if (leaps.size() > 0) {
      int before = leaps.size();
      leaps.believeUncontested(watermark.waitedSince(clock));
      leaps.believeThrough(promise);
      for (int left = -1; left != leaps.size(); ) {
        left = leaps.size();
        leaps.believeThrough(watermark.reach(clock));
      }
      if (leaps.size() < before) {
        storeAccepted();
      }
    }
    if (promise != Micros.NEVER && !watermark.keepPromise(promise)) {
      saveCursor();
      if (lastPromise != null && lastPromise.time() == promise) {
        String fault = "it runs days past the symbol's data, so it closes only the sessions so far";
        reject(lastPromise, RejectReason.INVALID, fault);
      }
    }
    return watermark.reach(clock);
  }

  /** Says of a nowcast that silence released it, and if it is blind, that its inputs are stale. */
  private JournalEntry marked(JournalEntry entry) {
    if (!(entry instanceof Observation seen)
        || seen.isFinal()
        || !watermark.restsOnSilence(Micros.of(seen.time()))) {
      return entry;
    }
    Map<Channel, Double> ages = seen.timing().ages();
    double blind = Math.max(MIN_BLIND_SECONDS, settings.sequencing().interval().toMillis() / 1e3);
    Set<Channel> stale = new HashSet<>(seen.stale());
    if (ages.values().stream().allMatch(age -> age >= blind)) {
      stale.addAll(ages.keySet());
    }
    return seen.withStale(stale).withTiming(new InputTiming(ages, true));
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
    MarketEvent event = event(input);
    bytesUntilSnapshot -= input.bytes();
    if (input.time() > Micros.of(event.time())) {
      // A late input must find the sequencer as far on in a redo as it was the first time.
      sequencer.advanceTo(Micros.instant(input.time() - 1), this);
    }
    current = input;
    currentEvent = event;
    sequencer.accept(event, this);
    currentEvent = null;
  }

  private MarketEvent event(Arrival input) {
    return EventRecords.toEvent(frames.read(input.topic(), input.headers(), input.value()));
  }

  private Arrival originOf(MarketEvent rejected) {
    if (rejected.equals(currentEvent)) {
      return requireNonNull(current);
    }
    Topic topic = EventRecords.toRecord(symbol, rejected).topic();
    return origins
        .take(topic, rejected)
        .orElse(new Arrival(topic, -1, -1, 0, null, null, List.of()));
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

  private void post(Arrival input) {
    AdvanceNotice notice =
        NoticeRecords.toNotice(frames.read(input.topic(), input.headers(), input.value()));
    if (notice instanceof AdvanceNotice.Adjustment change && sequencer.hasClosed(change.date())) {
      reject(
          input,
          RejectReason.LATE,
          change.date() + " is final; change that with publish --restate");
      return;
    }
    try {
      sequencer.offer(notice);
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
    origins.save(out);
    sequencer.save(out);
    byte[] snapshot = out.toBytes();
    store.putSnapshot(snapshot);
    buffer.forgetThrough(watermark.released());
    bytesUntilSnapshot = Math.max(MIN_BYTES_BETWEEN_SNAPSHOTS, snapshot.length);
    saveCursor();
  }
}
