package io.vrpmon.internal.streams.view;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;

/**
 * Reads every partition of some topics, committed records only, outside any consumer group. Calls
 * that need the broker throw Kafka's {@code TimeoutException} when it does not answer.
 */
public final class CommittedReader implements AutoCloseable {
  /** A look-back that reaches the beginning of any topic. */
  public static final long EVERYTHING = Long.MAX_VALUE;

  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final int MAX_EMPTY_POLLS = 300;

  private static final Duration LOOK_TIME = Duration.ofSeconds(1);
  private static final Duration LOOK_POLL = Duration.ofMillis(20);

  /** The first offset that may hold something to read, and whether a record was found at it. */
  public record Next(long offset, boolean isRecord) {}

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> ends = new HashMap<>();
  private final Map<TopicPartition, Long> firstEnds = new HashMap<>();

  public CommittedReader(Map<String, ?> kafka) {
    var settings = new HashMap<String, Object>(kafka);
    settings.keySet().retainAll(ConsumerConfig.configNames());
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** A reader for {@link #lookAhead}, which fetches little and does not wait for new records. */
  public static CommittedReader forLookingAhead(Map<String, ?> kafka) {
    var settings = new HashMap<String, Object>(kafka);
    settings.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1);
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
    settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 256 * 1024);
    return new CommittedReader(settings);
  }

  /**
   * Finds each partition's next committed record, passing over aborted ones and markers. It gives
   * up after a second, and then says how far it got.
   *
   * @param until where each partition's decided transactions end
   */
  public Map<TopicPartition, Next> lookAhead(
      Map<TopicPartition, Long> from, Map<TopicPartition, Long> until) {
    Map<TopicPartition, Next> found = new HashMap<>();
    Set<TopicPartition> left = new HashSet<>(from.keySet());
    left.removeIf(
        partition -> from.getOrDefault(partition, 0L) >= until.getOrDefault(partition, 0L));
    long deadline = System.nanoTime() + LOOK_TIME.toNanos();
    consumer.assign(left);
    left.forEach(partition -> consumer.seek(partition, from.getOrDefault(partition, 0L)));
    while (!left.isEmpty() && System.nanoTime() - deadline < 0) {
      ConsumerRecords<byte[], byte[]> records = consumer.poll(LOOK_POLL);
      for (TopicPartition partition : List.copyOf(left)) {
        Next next =
            records.records(partition).stream()
                .findFirst()
                .map(first -> new Next(first.offset(), true))
                .orElseGet(() -> new Next(consumer.position(partition, TIMEOUT), false));
        found.put(partition, next);
        if (next.isRecord() || next.offset() >= until.getOrDefault(partition, 0L)) {
          left.remove(partition);
          consumer.assign(left);
        }
      }
    }
    consumer.unsubscribe();
    return found;
  }

  public Set<String> existingTopics() {
    return consumer.listTopics(TIMEOUT).keySet();
  }

  /**
   * Starts on the topics' partitions that are not being read yet, and notes where all of them end.
   *
   * @param lookBack how many offsets before the end to start, shared among the partitions
   */
  public void follow(Map<String, Long> lookBack) {
    follow(lookBack, (partition, end) -> end);
  }

  /** The same, but no later than an offset that is asked for with each partition and its end. */
  void follow(Map<String, Long> lookBack, ToLongBiFunction<TopicPartition, Long> latestStart) {
    Map<String, List<PartitionInfo>> existing = new HashMap<>();
    lookBack.keySet().forEach(topic -> existing.put(topic, consumer.partitionsFor(topic, TIMEOUT)));
    List<TopicPartition> partitions =
        existing.values().stream()
            .flatMap(List::stream)
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    List<TopicPartition> added = partitions.stream().filter(p -> !ends.containsKey(p)).toList();
    Map<TopicPartition, Long> firsts = consumer.beginningOffsets(added, TIMEOUT);
    Map<TopicPartition, Long> lasts = consumer.endOffsets(partitions, TIMEOUT);
    ends.clear();
    ends.putAll(lasts);
    lasts.forEach(firstEnds::putIfAbsent);
    consumer.assign(partitions);
    firsts.forEach(
        (partition, first) -> {
          String topic = partition.topic();
          long share =
              lookBack.getOrDefault(topic, 0L) / existing.getOrDefault(topic, List.of()).size();
          long end = lasts.getOrDefault(partition, first);
          long start = Math.min(end - share, latestStart.applyAsLong(partition, end));
          consumer.seek(partition, Math.max(first, start));
        });
  }

  /**
   * Starts on one partition alone, at its first record since a time, and notes where it ends. The
   * epoch stands for its beginning.
   */
  public void follow(TopicPartition partition, Instant since) {
    ends.clear();
    ends.putAll(consumer.endOffsets(List.of(partition), TIMEOUT));
    consumer.assign(List.of(partition));
    OffsetAndTimestamp first =
        consumer
            .offsetsForTimes(Map.of(partition, Math.max(0, since.toEpochMilli())), TIMEOUT)
            .get(partition);
    consumer.seek(partition, first == null ? ends.getOrDefault(partition, 0L) : first.offset());
  }

  /** Where Java's producers put a key; empty if there is no such topic. */
  public Optional<TopicPartition> partitionOf(String topic, byte[] key) {
    int count = consumer.partitionsFor(topic, TIMEOUT).size();
    return count == 0
        ? Optional.empty()
        : Optional.of(new TopicPartition(topic, Utils.toPositive(Utils.murmur2(key)) % count));
  }

  /** Hands over every record before the ends that were last noted, and perhaps some after. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> action)
      throws InterruptedException {
    for (int empty = 0; remaining() > 0; empty++) {
      if (empty > MAX_EMPTY_POLLS) {
        throw new TimeoutException();
      }
      for (var record : poll(POLL)) {
        empty = 0;
        action.accept(record);
      }
    }
  }

  public ConsumerRecords<byte[], byte[]> poll(Duration wait) throws InterruptedException {
    if (ends.isEmpty()) {
      Thread.sleep(wait.toMillis());
      return ConsumerRecords.empty();
    }
    return consumer.poll(wait);
  }

  /** How many offsets are left before the ends that {@link #follow} last noted. */
  public long remaining() {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey(), TIMEOUT)))
        .sum();
  }

  /** Whether the record was published after its partition began to be read. */
  boolean isNew(ConsumerRecord<?, ?> record) {
    return record.offset()
        >= firstEnds.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
