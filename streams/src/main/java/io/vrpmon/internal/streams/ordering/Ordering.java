package io.vrpmon.internal.streams.ordering;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.intake.Heartbeat;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.ConsumedOffsets;
import io.vrpmon.internal.streams.stage.Gauge;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.Outgoing;
import io.vrpmon.internal.streams.stage.Refusal;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each batch to its symbol's journal, and lets all journals move on as the intake does. */
public final class Ordering implements Stage<String> {
  public static final String STORE = "journals";

  private static final Logger LOG = LoggerFactory.getLogger(Ordering.class);
  private static final long STALL_CHECK_MILLIS = 10_000;

  /** When a whole partition stalls, its first few symbols tell as much as all of them. */
  private static final int MAX_LOGGED_STALLS = 20;

  private final ProcessorContext<String, Outgoing> context;
  private final Frames frames;
  private final Supplier<Symbols> configured;
  private final Limits limits;
  private final Gauge.Share waiting;
  private final Gauge.Share stalled;
  private final Set<String> stalledSymbols = new HashSet<>();
  private final Map<String, JournalWriter> journals = new LinkedHashMap<>();

  /** The journals that may be able to move on, in the order of their turns. */
  private final Set<JournalWriter> due = new LinkedHashSet<>();

  private final KeyValueStore<Bytes, byte[]> store;
  private final ConsumedOffsets consumed;
  private final Outbox outbox;
  private final IntakeClock clock;
  private Symbols symbols;

  /** Whether the journals are under the rules of {@link #symbols}. */
  private boolean ruled;

  private long sliceLeftNanos;
  private long lastStallCheck;

  public Ordering(
      ProcessorContext<String, Outgoing> context,
      Frames frames,
      Supplier<Symbols> configured,
      Limits limits,
      Gauge waiting,
      Gauge stalled) {
    this.context = context;
    this.stalled = stalled.share();
    this.frames = frames;
    this.configured = configured;
    symbols = configured.get();
    this.limits = limits;
    this.waiting = waiting.share();

    store = context.getStateStore(STORE);
    consumed = new ConsumedOffsets(store);
    outbox = new Outbox(context, frames);
    clock = new IntakeClock(outbox.now());
    for (String symbol : SymbolStore.owners(store)) {
      symbols.of(symbol).ifPresent(settings -> open(symbol, settings));
    }
  }

  @Override
  public void tick(long millis) {
    follow();
    sliceLeftNanos = Stage.SLICE.toNanos();
    advance();
    outbox.commitIfAwaited();
    if (millis - lastStallCheck >= STALL_CHECK_MILLIS) {
      lastStallCheck = millis;
      reportStalls();
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    follow();
    if (!record.key().equals(Heartbeat.KEY)) {
      if (consumed.take(context.recordMetadata().orElseThrow(), record.timestamp())) {
        take(record.key(), Arrival.unpack(record.value()));
        consumed.save();
      }
    } else if (clock.hear(Heartbeat.of(record.value()))) {
      due.addAll(journals.values());
      countWaiting();
    }
    advance();
  }

  @Override
  public void close() {
    waiting.set(0);
    stalled.set(0);
  }

  /**
   * Opens again, as a restart would, each journal whose settings changed; then brings in the rules.
   */
  @SuppressWarnings(
      "ReferenceEquality") // Comparing thousands of symbols for each record is too slow.
  private void follow() {
    Symbols former = symbols;
    symbols = configured.get();
    if (ruled && symbols == former) {
      return;
    }
    ruled = true;
    for (String symbol : SymbolStore.owners(store)) {
      Optional<SymbolSettings> settings = symbols.of(symbol);
      if (!symbols.runsAsIn(former, symbol)) {
        due.remove(journals.remove(symbol));
        settings.ifPresent(own -> due.add(open(symbol, own)));
      }
      settings.ifPresent(
          own -> requireNonNull(journals.get(symbol)).follow(own.monitor().alerts()));
    }
  }

  private void countWaiting() {
    waiting.set(journals.values().stream().mapToLong(JournalWriter::waiting).sum());
  }

  /** Runs on the wall clock, because heartbeats may be the very thing that has stopped. */
  private void reportStalls() {
    countWaiting();
    Set<String> before = Set.copyOf(stalledSymbols);
    stalledSymbols.clear();
    int logged = 0;
    for (Map.Entry<String, JournalWriter> journal : journals.entrySet()) {
      Optional<String> cause = journal.getValue().stall(clock);
      if (cause.isPresent()) {
        stalledSymbols.add(journal.getKey());
        if (!before.contains(journal.getKey()) && logged++ < MAX_LOGGED_STALLS) {
          LOG.warn("{} has stalled: {}", journal.getKey(), cause.get());
        }
      }
    }
    stalled.set(stalledSymbols.size());
  }

  private void take(String symbol, List<Arrival> batch) {
    if (batch.get(0).topic() != Topic.CORRECTIONS) {
      admit(symbol, batch);
      return;
    }
    for (Arrival input : batch) {
      var report = (CorrectionReport) frames.read(input.topic(), input.headers(), input.value());
      if (report.getForget()) {
        forget(symbol, report, input);
      } else {
        admit(symbol, List.of(input));
      }
    }
  }

  /**
   * Drops the symbol's state, and ends its journal with a line that has the filters do the same.
   */
  private void forget(String symbol, CorrectionReport request, Arrival origin) {
    var own = new SymbolStore(store, symbol);
    Optional<Long> lines = JournalWriter.linesIn(own);
    if (lines.isEmpty()) {
      String fault = "the service holds nothing of " + symbol + " to forget";
      outbox.reject(origin, new Refusal(symbol, RejectReason.NOT_CONFIGURED, fault));
      return;
    }
    due.remove(journals.remove(symbol));
    own.clear();
    Instant now = Micros.instant(outbox.now());
    outbox.send(symbol, Topic.JOURNAL, JournalRecords.lastLine(request, lines.get(), now));
  }

  private void admit(String symbol, List<Arrival> batch) {
    JournalWriter journal = journals.get(symbol);
    if (journal == null) {
      Optional<SymbolSettings> settings = symbols.of(symbol);
      // Junk that the wildcard lets in must not keep out a symbol that someone has asked for.
      boolean fits = symbols.isNamed(symbol) || journals.size() < limits.symbolsPerPartition();
      if (settings.isEmpty() || !fits) {
        Refusal refusal = settings.isEmpty() ? Refusal.unknown(symbol) : full(symbol);
        batch.forEach(input -> outbox.reject(input, refusal));
        return;
      }
      journal = open(symbol, settings.get());
      journal.follow(settings.get().monitor().alerts());
    }
    journal.admit(batch);
    due.add(journal);
  }

  private Refusal full(String symbol) {
    return new Refusal(
        symbol,
        RejectReason.OVER_LIMIT,
        "the partition of "
            + symbol
            + " is full: name the symbol in the configuration, or forget others; limits.symbols-per-partition is "
            + limits.symbolsPerPartition());
  }

  private JournalWriter open(String symbol, SymbolSettings settings) {
    var journal =
        new JournalWriter(symbol, settings, new SymbolStore(store, symbol), frames, outbox);
    journals.put(symbol, journal);
    return journal;
  }

  /** Works for one slice between ticks, so that a long catch-up cannot outlast a transaction. */
  private void advance() {
    while (clock.hasParameters() && !due.isEmpty() && sliceLeftNanos > 0) {
      JournalWriter journal = due.iterator().next();
      due.remove(journal);
      long deadline = System.nanoTime() + sliceLeftNanos;
      if (!journal.advance(clock, limits.waitingRecords(), deadline)) {
        due.add(journal);
      }
      sliceLeftNanos = deadline - System.nanoTime();
    }
  }
}
