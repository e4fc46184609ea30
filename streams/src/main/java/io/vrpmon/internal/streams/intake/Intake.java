package io.vrpmon.internal.streams.intake;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.ConsumedOffsets;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.Outgoing;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.schemas.Topic;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Screens inputs and sends them on, in batches, to their symbol's partition, whatever partitioner
 * the producer used. A batch is gathered in a cached store, so a commit cannot lose it.
 */
public final class Intake implements Stage<byte[]> {
  public static final String STORE = "batches";
  public static final String OFFSETS_STORE = "offsets";

  /** These say how later data is to be read, so they go ahead of any backlog. */
  public static final List<Topic> READ_FIRST =
      List.of(Topic.PARAMETERS, Topic.EVENTS, Topic.ADJUSTMENTS);

  /** Everything that the intake reads. */
  public static final List<Topic> INPUTS =
      Stream.of(
              SymbolSettings.MARKET_TOPICS,
              List.of(Topic.PROGRESS, Topic.CORRECTIONS, Topic.POSITIONS),
              READ_FIRST)
          .flatMap(List::stream)
          .toList();

  /** A batch is sent once it has this size, or else at the next tick of the clock. */
  private static final int FULL_BYTES = 4_096;

  // Under load, batches may fill for longer: a backlog is cleared faster that way.
  private static final int BUSY_RECORDS_A_TICK = 500;
  private static final long BUSY_LINGER_MILLIS = 500;

  private final InputValidator validator;
  private final Supplier<Symbols> symbols;
  private final Supplier<ReadProgress> probe;
  private final DueLines dueLines = new DueLines();
  private final Map<String, Topic> topics = new HashMap<>();
  // A copy of the store's open batches, so that the store need never be read.
  private final Map<String, byte[]> open = new LinkedHashMap<>();
  private final ProcessorContext<String, Outgoing> context;
  private final KeyValueStore<String, byte[]> batches;
  private final ConsumedOffsets consumed;
  private final Outbox outbox;
  private ReadProgress announced = ReadProgress.NOTHING;

  /** The records since the last tick of the clock. */
  private int recent;

  private long lastSent;

  public Intake(
      ProcessorContext<String, Outgoing> context,
      Frames frames,
      Supplier<Symbols> symbols,
      Limits limits,
      Supplier<ReadProgress> probe) {
    this.context = context;
    validator = new InputValidator(frames, symbols, limits);
    this.symbols = symbols;
    this.probe = probe;
    INPUTS.forEach(topic -> topics.put(frames.name(topic), topic));
    batches = context.getStateStore(STORE);
    consumed = new ConsumedOffsets(context.getStateStore(OFFSETS_STORE));
    outbox = new Outbox(context, frames);
    try (var restored = batches.all()) {
      restored.forEachRemaining(batch -> open.put(batch.key, batch.value));
    }
    open.values().stream()
        .flatMap(batch -> Arrival.unpack(batch).stream())
        .forEach(input -> consumed.restored(frames.name(input.topic()), input.offset()));
  }

  public static StoreBuilder<KeyValueStore<String, byte[]>> store() {
    return Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
        .withCachingEnabled();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    recent++;
    RecordMetadata origin = context.recordMetadata().orElseThrow();
    if (!consumed.take(origin, record.timestamp())) {
      return;
    }
    Topic topic = requireNonNull(topics.get(origin.topic()));
    Arrival input = outbox.arrival(topic, record);
    // A producer may leave Kafka's timestamp out, or set it to the event's time.
    long now = context.currentSystemTimeMs();
    long sent = record.timestamp() > 1 ? Math.min(record.timestamp(), now) : now;
    InputValidator.Verdict verdict = validator.judge(input, Instant.ofEpochMilli(sent));
    if (verdict instanceof InputValidator.Passed passed) {
      String feed = topic.name() + " " + passed.symbol();
      gather(feed, input.sortedAt(passed.time()));
      if (outbox.isLive(passed.time()) && isAwaited(feed, passed)) {
        outbox.handling(Micros.instant(passed.time()));
      }
    } else if (verdict instanceof InputValidator.Refused refused) {
      outbox.reject(input, refused.refusal());
      consumed.save();
    }
  }

  private boolean isAwaited(String feed, InputValidator.Passed input) {
    return symbols
        .get()
        .of(input.symbol())
        .filter(settings -> dueLines.isAwaited(feed, settings, input.time()))
        .isPresent();
  }

  private void gather(String key, Arrival input) {
    byte[] batch = input.appendedTo(open.get(key));
    // A parameter set or a notice goes at once, ahead of the data that was sent after it.
    if (batch.length < FULL_BYTES && !READ_FIRST.contains(input.topic())) {
      open.put(key, batch);
      batches.put(key, batch);
    } else {
      open.remove(key);
      send(key, batch);
    }
  }

  @Override
  public void tick(long millis) {
    boolean busy = recent > BUSY_RECORDS_A_TICK;
    recent = 0;
    ReadProgress progress = probe.get();
    if (busy && millis - lastSent < BUSY_LINGER_MILLIS) {
      return;
    }
    lastSent = millis;
    open.forEach(this::send);
    open.clear();
    // It follows the batches on every partition, so whoever reads it has them all.
    if (!progress.equals(announced)) {
      announced = progress;
      byte[] beat = new Heartbeat(context.taskId().partition(), progress).toBytes();
      outbox.send(Heartbeat.KEY, new Outgoing(Outgoing.ARRIVALS, beat));
    }
    outbox.commitIfAwaited();
  }

  private void send(String key, byte[] batch) {
    outbox.send(key.substring(key.indexOf(' ') + 1), new Outgoing(Outgoing.ARRIVALS, batch));
    batches.put(key, null);
    // Every record is thus either behind the stored position or in a stored batch.
    consumed.save();
  }
}
