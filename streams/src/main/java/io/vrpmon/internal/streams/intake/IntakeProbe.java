package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds how far the intake has read: it notes where the input topics end, and later sees whether
 * the group's committed offsets have got there. While Kafka is unreachable the answer stands still.
 */
public final class IntakeProbe implements Runnable {
  public static final Duration PERIOD = Duration.ofMillis(400);

  private static final Logger LOG = LoggerFactory.getLogger(IntakeProbe.class);
  private static final int MAX_SAMPLES = 1_000;
  private static final int ROUNDS_BETWEEN_LISTINGS = 50;

  private record Sample(long micros, Map<TopicPartition, Long> ends) {}

  private final Admin admin;
  private final String group;
  private final List<String> topics;
  private final String parameters;
  private final Deque<Sample> unread = new ArrayDeque<>();
  private Map<TopicPartition, Long> starts = Map.of();
  private volatile ReadProgress drained = ReadProgress.NOTHING;
  private volatile boolean reachable = true;
  private long rounds;

  public IntakeProbe(Admin admin, Cluster cluster, String group) {
    this.admin = admin;
    this.group = group;
    topics = Intake.INPUTS.stream().map(cluster::name).toList();
    parameters = cluster.name(Topic.PARAMETERS);
  }

  public ReadProgress drained() {
    return drained;
  }

  /** Whether Kafka answered the last time it was asked. */
  public boolean isReachable() {
    return reachable;
  }

  @Override
  public void run() {
    try {
      sample();
      compare();
      reachable = true;
    } catch (ExecutionException | KafkaException e) {
      reachable = false;
      rounds = 0;
      LOG.warn("Cannot read the offsets of the inputs: {}", e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void sample() throws ExecutionException, InterruptedException {
    long now = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    if (rounds++ % ROUNDS_BETWEEN_LISTINGS == 0) {
      Set<TopicPartition> partitions = new HashSet<>();
      for (TopicDescription topic : admin.describeTopics(topics).allTopicNames().get().values()) {
        topic
            .partitions()
            .forEach(info -> partitions.add(new TopicPartition(topic.name(), info.partition())));
      }
      starts = offsets(partitions, OffsetSpec.earliest());
    }
    if (unread.size() == MAX_SAMPLES) {
      unread.removeLast();
    }
    unread.addLast(new Sample(now, offsets(starts.keySet(), OffsetSpec.latest())));
  }

  private void compare() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> read = new HashMap<>(starts);
    admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .forEach(
            (partition, committed) ->
                read.merge(partition, committed == null ? 0 : committed.offset(), Math::max));
    long parametersThrough = drained.parameters();
    for (Sample sample : unread) {
      if (!isRead(sample, read, parameters::equals)) {
        break;
      }
      parametersThrough = sample.micros();
    }
    long inputsThrough = drained.inputs();
    while (!unread.isEmpty() && isRead(unread.getFirst(), read, topic -> true)) {
      inputsThrough = unread.removeFirst().micros();
    }
    int tasks = starts.keySet().stream().mapToInt(TopicPartition::partition).max().orElse(0) + 1;
    drained = new ReadProgress(inputsThrough, parametersThrough, tasks);
  }

  private static boolean isRead(
      Sample sample, Map<TopicPartition, Long> read, Predicate<String> topics) {
    return sample.ends().entrySet().stream()
        .filter(end -> topics.test(end.getKey().topic()))
        .allMatch(end -> read.getOrDefault(end.getKey(), 0L) >= end.getValue());
  }

  private Map<TopicPartition, Long> offsets(Set<TopicPartition> partitions, OffsetSpec spec)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listOffsets(
            partitions.stream()
                .collect(Collectors.toMap(partition -> partition, partition -> spec)),
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
        .all()
        .get()
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }
}
