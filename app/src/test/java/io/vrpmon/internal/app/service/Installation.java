package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.config.Configuration;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** A configuration file with topics of its own on the shared sandbox, and a subscriber to them. */
final class Installation implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(5);

  final Path file;
  final ServiceSettings settings;
  final Cluster cluster;
  final Frames frames;
  private final CommittedReader reader;
  private final Map<String, Topic> topics = new HashMap<>();
  private final List<Addressed> read = new ArrayList<>();

  /** The YAML holds the sections from {@code defaults} on. */
  Installation(Path folder, Access access, int partitions, String yaml) throws IOException {
    this(folder, access, SharedSandbox.uniquePrefix() + ".", partitions, yaml);
  }

  Installation(Path folder, Access access, String prefix, int partitions, String yaml)
      throws IOException {
    file = write(folder.resolve("vrpmon.yaml"), access, prefix, partitions, yaml);
    settings = Configuration.load(file, Map.of()).service();
    cluster = settings.cluster();
    frames = new Frames(cluster);
    settings.topics().prepare(cluster, List.of(Topic.values()));
    Stream.concat(OutputRecords.TOPICS.stream(), Stream.of(Topic.REJECTS))
        .forEach(topic -> topics.put(cluster.name(topic), topic));
    reader = cluster.reader(topics.values());
  }

  static Path write(Path file, Access access, String prefix, int partitions, String yaml)
      throws IOException {
    Map<String, String> kafka = new TreeMap<>(access.kafka());
    // So that the partitions of a killed instance are soon given to another.
    kafka.putAll(
        Map.of(
            "session.timeout.ms",
            "6000",
            "heartbeat.interval.ms",
            "1000",
            "probing.rebalance.interval.ms",
            "60000"));
    var json = new ObjectMapper();
    return Files.writeString(
        file,
        "kafka: %s%nregistry: %s%ntopics: {prefix: %s, partitions: %s}%nhttp: {port: 0}%n%s"
            .formatted(
                json.writeValueAsString(kafka),
                json.writeValueAsString(access.registry()),
                prefix,
                partitions,
                yaml));
  }

  SymbolSettings symbol(String symbol) {
    return settings.symbols().of(symbol).orElseThrow();
  }

  /** What a {@code read_committed} consumer has seen of the topic so far. */
  <T> List<T> seen(Topic topic, Class<T> type) {
    return read.stream()
        .filter(one -> one.topic() == topic)
        .map(one -> type.cast(one.record()))
        .toList();
  }

  /** Reads on until the condition holds. */
  void await(String what, BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - deadline).as("waiting for " + what).isNegative();
      poll();
    }
  }

  /** Waits for the symbol's outputs, which must be these: none changed, lost or seen twice. */
  void expect(String symbol, Map<Topic, List<SpecificRecord>> expected)
      throws InterruptedException {
    for (Topic topic : OutputRecords.TOPICS) {
      await(
          symbol + "'s " + topic.label(),
          () -> outputs(symbol, topic).size() >= expected.get(topic).size());
    }
    reader.follow(
        topics.keySet().stream()
            .collect(Collectors.toMap(name -> name, name -> CommittedReader.EVERYTHING)));
    await("the ends of the topics", () -> reader.remaining() == 0);
    for (Topic topic : OutputRecords.TOPICS) {
      assertThat(byModel(outputs(symbol, topic)))
          .as(topic.label())
          .isEqualTo(byModel(expected.get(topic)));
    }
  }

  @Override
  public void close() {
    reader.close();
  }

  private void poll() throws InterruptedException {
    for (var record : reader.poll(Duration.ofMillis(200))) {
      Topic topic = topics.get(record.topic());
      read.add(new Addressed(topic, frames.read(topic, record.value())));
    }
  }

  private List<SpecificRecord> outputs(String symbol, Topic topic) {
    return seen(topic, SpecificRecord.class).stream()
        .filter(record -> field(record, "symbol").equals(symbol))
        .toList();
  }

  // A practical filter's records keep their own order, but come later than the others.
  private static Map<Object, List<SpecificRecord>> byModel(List<SpecificRecord> records) {
    return records.stream().collect(Collectors.groupingBy(record -> field(record, "model")));
  }

  private static Object field(SpecificRecord record, String name) {
    return record.get(record.getSchema().getField(name).pos());
  }
}
