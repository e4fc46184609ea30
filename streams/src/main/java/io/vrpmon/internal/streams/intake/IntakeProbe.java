package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds how far the service has read: it notes where the topics end, and later sees whether the
 * group's committed offsets have got there. An open transaction counts as unread, and aborted
 * records as read. While Kafka is unreachable the answer stands still.
 */
public final class IntakeProbe implements Runnable, AutoCloseable {
  public static final Duration PERIOD = Duration.ofMillis(400);

  private static final Logger LOG = LoggerFactory.getLogger(IntakeProbe.class);
  private static final int ROUNDS_BETWEEN_LISTINGS = 50;

  /** A longer gap between two answers is an outage, from which producers may be recovering too. */
  private static final long MAX_GAP = Micros.of(Duration.ofSeconds(5));

  private static final Duration LOG_AFTER = Duration.ofSeconds(30);

  /** A producer that commits once a minute is blocked every minute, and must not fill the log. */
  private static final long LOG_EVERY = Micros.of(Duration.ofMinutes(10));

  private final Admin admin;
  private final CommittedReader reader;
  private final String group;
  private final BooleanSupplier waitingForRegistry;
  private final Map<String, Topic> inputs = new HashMap<>();
  private final List<String> watched;
  private final Map<TopicPartition, PartitionProgress> partitions = new HashMap<>();
  private final Map<TopicPartition, Long> loggedAt = new HashMap<>();
  private volatile ReadProgress progress = ReadProgress.NOTHING;
  private volatile List<Blockage> blockages = List.of();
  private volatile boolean reachable = true;
  private boolean closed;
  private long rounds;
  private long answeredAt = Micros.NEVER;
  private long steadySince;

  /** The topics between the stages are watched only for blockages. */
  public IntakeProbe(
      Admin admin,
      Cluster cluster,
      String group,
      List<String> betweenStages,
      BooleanSupplier waitingForRegistry) {
    this.admin = admin;
    this.group = group;
    this.waitingForRegistry = waitingForRegistry;
    Intake.INPUTS.forEach(topic -> inputs.put(cluster.name(topic), topic));
    watched = new ArrayList<>(inputs.keySet());
    watched.addAll(betweenStages);
    reader = cluster.explaining(() -> CommittedReader.forLookingAhead(cluster.source().kafka()));
  }

  public ReadProgress progress() {
    return progress;
  }

  public List<Blockage> blockages() {
    return blockages;
  }

  /** Whether Kafka answered the last time it was asked. */
  public boolean isReachable() {
    return reachable;
  }

  @Override
  public synchronized void run() {
    try {
      if (!closed) {
        probe();
        reachable = true;
      }
    } catch (ExecutionException | RuntimeException e) {
      // An exception that escaped would cancel every later round.
      reachable = false;
      rounds = 0;
      if (!Thread.currentThread().isInterrupted()) {
        LOG.warn("Cannot read the offsets of the inputs: {}", e.getMessage());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits for a round in hand, so interrupt that first. */
  @Override
  public synchronized void close() {
    closed = true;
    reader.close();
  }

  private void probe() throws ExecutionException, InterruptedException {
    long now = Micros.of(Instant.now());
    if (rounds++ % ROUNDS_BETWEEN_LISTINGS == 0) {
      listPartitions();
    }
    Map<TopicPartition, Long> ends = ends(partitions.keySet(), IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    partitions.forEach(
        (partition, state) -> {
          OffsetAndMetadata offset = committed.get(partition);
          state.observe(
              now, ends.getOrDefault(partition, 0L), offset == null ? 0 : offset.offset());
        });
    lookAhead(now);
    if (now - answeredAt > MAX_GAP || waitingForRegistry.getAsBoolean()) {
      steadySince = now;
    }
    answeredAt = now;
    publish(now);
  }

  private void listPartitions() throws ExecutionException, InterruptedException {
    for (var topic : admin.describeTopics(watched).topicNameValues().entrySet()) {
      try {
        for (var info : topic.getValue().get().partitions()) {
          partitions.computeIfAbsent(
              new TopicPartition(topic.getKey(), info.partition()), PartitionProgress::new);
        }
      } catch (ExecutionException e) {
        // Kafka Streams creates its own topics at the first assignment.
        if (inputs.containsKey(topic.getKey())
            || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
  }

  /** Reads ahead where the group stands still, to see whether there is anything to read. */
  private void lookAhead(long now) throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> from = new HashMap<>();
    partitions.forEach(
        (partition, state) -> {
          if (state.needsLook(now)) {
            from.put(partition, state.position());
          }
        });
    if (!from.isEmpty()) {
      Map<TopicPartition, CommittedReader.Next> found =
          reader.lookAhead(from, ends(from.keySet(), IsolationLevel.READ_COMMITTED));
      partitions.forEach(
          (partition, state) -> {
            CommittedReader.Next next = found.get(partition);
            if (next != null) {
              state.skipTo(now, next.offset(), next.isRecord());
            }
          });
    }
  }

  private void publish(long now) {
    Map<Topic, Long> byTopic = new EnumMap<>(Topic.class);
    List<Blockage> blocked = new ArrayList<>();
    int tasks = 1;
    for (var entry : partitions.entrySet()) {
      Topic input = inputs.get(entry.getKey().topic());
      if (input != null) {
        byTopic.merge(input, entry.getValue().through(), Math::min);
        tasks = Math.max(tasks, entry.getKey().partition() + 1);
      }
      entry.getValue().blockage(now).ifPresent(blocked::add);
    }
    progress = new ReadProgress(byTopic, steadySince, tasks);
    blockages = List.copyOf(blocked);
    for (Blockage blockage : blocked) {
      var partition = new TopicPartition(blockage.topic(), blockage.partition());
      if (blockage.age().compareTo(LOG_AFTER) >= 0
          && now - loggedAt.getOrDefault(partition, Micros.NEVER) >= LOG_EVERY) {
        loggedAt.put(partition, now);
        LOG.warn(blockage.describe());
      }
    }
  }

  private Map<TopicPartition, Long> ends(Set<TopicPartition> of, IsolationLevel isolation)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> latest =
        of.stream().collect(Collectors.toMap(partition -> partition, each -> OffsetSpec.latest()));
    Map<TopicPartition, Long> ends = new HashMap<>();
    admin
        .listOffsets(latest, new ListOffsetsOptions(isolation))
        .all()
        .get()
        .forEach((partition, found) -> ends.put(partition, found.offset()));
    return ends;
  }
}
