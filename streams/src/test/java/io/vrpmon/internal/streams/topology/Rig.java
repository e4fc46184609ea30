package io.vrpmon.internal.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.filtering.Filtering;
import io.vrpmon.internal.streams.filtering.Workers;
import io.vrpmon.internal.streams.intake.Intake;
import io.vrpmon.internal.streams.intake.ReadProgress;
import io.vrpmon.internal.streams.ordering.Ordering;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.records.ParameterRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Gauge;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;

/** Both topologies with no broker, on a wall clock that the test moves. */
final class Rig implements AutoCloseable {
  static final String SYMBOL = "SPX";
  static final Frames FRAMES = PlainSerdes.frames(Topic::schema);
  static final Workers INLINE = new Workers(Runnable::run, Runnable::run);
  static final Instant LONG_AFTER = Instant.parse("2026-01-05T12:00:00Z");
  private static final List<String> SHELVES = List.of(Ordering.STORE, Filtering.STORE);

  final Gauge waiting = new Gauge();
  final Gauge stalled = new Gauge();
  final Gauge backlog = new Gauge();

  /** Topics that {@link #pass} leaves unread, as an open transaction does. */
  final Set<Topic> blocked = EnumSet.noneOf(Topic.class);

  private final Map<Topic, List<SpecificRecord>> published = new EnumMap<>(Topic.class);
  private final Map<Topic, Long> sent = new EnumMap<>(Topic.class);
  private final List<JournalRecord> inherited = new ArrayList<>();
  private final Limits limits;
  private final Workers workers;
  private Symbols symbols;
  private Frames frames = FRAMES;
  private TopologyTestDriver driver;
  private Instant now;
  private Instant steadySince = Instant.EPOCH;
  private ReadProgress progress = ReadProgress.NOTHING;

  Rig(SymbolSettings settings) {
    this(settings, LONG_AFTER);
  }

  Rig(SymbolSettings settings, Instant start) {
    this(new Symbols(Map.of(SYMBOL, settings)), Limits.DEFAULT, INLINE, start);
  }

  Rig(Symbols symbols, Limits limits, Workers workers, Instant start) {
    this.symbols = symbols;
    this.limits = limits;
    this.workers = workers;
    now = start;
    start(FRAMES, Map.of());
    pass(Duration.ofSeconds(1));
  }

  void send(MarketEvent event) {
    send(SYMBOL, event);
  }

  void send(String symbol, MarketEvent event) {
    Addressed addressed = EventRecords.toRecord(symbol, event);
    send(addressed.topic(), addressed.record());
  }

  /** As a record that has lain in its topic since then. */
  void sendAsOf(Instant sent, MarketEvent event) {
    Instant clock = now;
    now = sent;
    send(event);
    now = clock;
  }

  void send(ParameterSet set) {
    send(Topic.PARAMETERS, ParameterRecords.toRecord(SYMBOL, set));
  }

  /** Returns the record's offset. */
  long send(Topic topic, SpecificRecord record) {
    return sendBytes(topic, FRAMES.write(topic, record));
  }

  long sendBytes(Topic topic, byte[] value) {
    driver
        .createInputTopic(FRAMES.name(topic), new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(SYMBOL.getBytes(UTF_8), value, now);
    return sent.merge(topic, 1L, Long::sum) - 1;
  }

  /** Sends the promise that closes a session, and lets it take effect. */
  void complete(LocalDate session) {
    send(Topic.PROGRESS, new Progress(SYMBOL, session));
    pass(Duration.ofSeconds(3));
  }

  /** Time passes, and nothing is left unread in the input topics. */
  void pass(Duration span) {
    for (Instant end = now.plus(span); now.isBefore(end); ) {
      Duration step =
          Duration.ofSeconds(Math.min(4, Math.max(1, Duration.between(now, end).toSeconds() / 3)));
      Map<Topic, Long> read = new EnumMap<>(Topic.class);
      for (Topic topic : Intake.INPUTS) {
        read.put(
            topic, blocked.contains(topic) ? progress.through(topic) : Micros.of(now.plus(step)));
      }
      progress = new ReadProgress(read, Micros.of(steadySince), 1);
      passBehind(step);
    }
  }

  /** Time passes while the intake has a backlog, or Kafka is away. */
  void passBehind(Duration span) {
    now = now.plus(span);
    if (span.toSeconds() > 5) {
      steadySince = now;
    }
    driver.advanceWallClockTime(span);
  }

  /** Lets the processors finish what their slices of time cut short. */
  void settle() {
    for (int idle = 0, before = -1; idle < 5; ) {
      passBehind(Duration.ofMillis(20));
      int after = records(Topic.JOURNAL, JournalRecord.class).size() + (int) backlog.get();
      idle = after == before ? idle + 1 : 0;
      before = after;
    }
  }

  /** Everything published on the topic so far, across restarts. */
  <T> List<T> records(Topic topic, Class<T> type) {
    List<SpecificRecord> all = published.computeIfAbsent(topic, key -> new ArrayList<>());
    driver
        .createOutputTopic(
            FRAMES.name(topic), new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .forEach(value -> all.add(FRAMES.read(topic, value)));
    return all.stream().map(type::cast).toList();
  }

  List<JournalEntry> journal() {
    settle();
    return records(Topic.JOURNAL, JournalRecord.class).stream()
        .map(JournalRecords::toEntry)
        .toList();
  }

  List<Reject> rejects() {
    settle();
    return records(Topic.REJECTS, Reject.class);
  }

  Map<Topic, List<SpecificRecord>> outputs() {
    settle();
    return OutputRecords.TOPICS.stream()
        .collect(Collectors.toMap(topic -> topic, topic -> records(topic, SpecificRecord.class)));
  }

  /** What the changelogs would restore. */
  Map<String, Map<Bytes, byte[]>> stores() {
    passBehind(Duration.ofSeconds(1));
    Map<String, Map<Bytes, byte[]>> stores = new TreeMap<>();
    for (String name : SHELVES) {
      Map<Bytes, byte[]> entries = stores.computeIfAbsent(name, key -> new TreeMap<>());
      try (KeyValueIterator<Bytes, byte[]> all =
          driver.<Bytes, byte[]>getKeyValueStore(name).all()) {
        all.forEachRemaining(entry -> entries.put(entry.key, entry.value));
      }
    }
    return stores;
  }

  /** Changes the configuration of the running processors. */
  void reconfigure(Symbols others) {
    symbols = others;
  }

  /** New processors, which know only what is in the stores. */
  void restart() {
    restart(symbols, frames, stores());
  }

  void restart(Symbols others, Frames frames, Map<String, Map<Bytes, byte[]>> stores) {
    written().forEach(topic -> records(topic, Object.class));
    driver.close();
    symbols = others;
    this.frames = frames;
    sent.clear();
    start(frames, stores);
    pass(Duration.ofSeconds(1));
  }

  /** What a committed transaction leaves: the stores, and how many records each topic has. */
  record Commit(Map<String, Map<Bytes, byte[]>> stores, Map<Topic, Integer> records) {}

  Commit commit() {
    return new Commit(
        stores(),
        written()
            .collect(
                Collectors.toMap(topic -> topic, topic -> records(topic, Object.class).size())));
  }

  /** Restarts with all since the commit undone. The inputs sent since must be sent again. */
  void crashTo(Commit commit) {
    commit
        .records()
        .forEach(
            (topic, count) -> {
              int aborted = records(topic, Object.class).size();
              published.get(topic).subList(count, aborted).clear();
            });
    restart(symbols, frames, commit.stores());
  }

  private static Stream<Topic> written() {
    return Stream.of(Topic.values()).filter(topic -> !Intake.INPUTS.contains(topic));
  }

  /** Puts lines into the journal that were written, and filtered, before this rig started. */
  void inherit(List<JournalRecord> lines) {
    inherited.addAll(lines);
  }

  private Optional<List<JournalEntry>> entriesBefore(String symbol, int partition, long sequence) {
    List<JournalEntry> entries =
        Stream.concat(inherited.stream(), records(Topic.JOURNAL, JournalRecord.class).stream())
            .filter(line -> line.getSymbol().equals(symbol) && line.getSequence() < sequence)
            .map(JournalRecords::toEntry)
            .toList();
    return entries.size() == sequence ? Optional.of(entries) : Optional.empty();
  }

  @Override
  public void close() {
    driver.close();
  }

  private void start(Frames frames, Map<String, Map<Bytes, byte[]>> stores) {
    var properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "rig-" + UUID.randomUUID());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    var topologies =
        new Topologies(
            frames,
            () -> symbols,
            limits,
            () -> progress,
            workers,
            this::entriesBefore,
            waiting,
            stalled,
            backlog);
    driver =
        new TopologyTestDriver(topologies.build(1, new PreloadedStores(stores)), properties, now);
  }
}
