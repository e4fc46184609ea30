package io.vrpmon.internal.streams.delivery;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the alerts topic for one receiver, in a consumer group of its own. An offset is committed
 * only once the receiver has all before it. The records before the committed offset are read too,
 * to learn which episodes are on.
 */
final class Courier implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(5);

  /** Past this many alerts in memory, the rest wait in the topic. */
  private static final int MAX_PENDING = 10_000;

  /** One partition that this instance delivers. */
  private static final class Route {
    private final EpisodeLog log;
    private long committed;
    private boolean recalled;

    Route(EpisodeLog log, long committed) {
      this.log = log;
      this.committed = committed;
    }
  }

  private final Receiver receiver;
  private final Cluster cluster;
  private final String group;
  private final Frames frames;
  private final CountDownLatch stop;
  private final Sender sender;
  private final Map<TopicPartition, Route> routes = new HashMap<>();
  private volatile DeliveryStatus status;

  /** False from a failure of Kafka or the registry until the group has been joined again. */
  private boolean reading = true;

  Courier(Receiver receiver, Cluster cluster, String service, CountDownLatch stop) {
    this.receiver = receiver;
    this.cluster = cluster;
    this.stop = stop;
    group = group(service, receiver);
    frames = new Frames(cluster);
    sender = new Sender(receiver, service, Endpoint.TIMEOUT);
    status = sender.status(true);
  }

  static String group(String service, Receiver receiver) {
    return service + "-delivery-" + receiver.name();
  }

  DeliveryStatus status() {
    return status;
  }

  @Override
  public void run() {
    try {
      do {
        try {
          deliver();
        } catch (RuntimeException e) {
          LOG.warn(
              "Alerts for the receiver {} cannot be read, and wait: {}", receiver, e.toString());
          leave(Set.copyOf(routes.keySet()));
          reading = false;
          status = sender.status(false);
        }
      } while (!stop.await(KAFKA_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void deliver() throws InterruptedException {
    Consumer<byte[], byte[]> consumer = cluster.explaining(this::consumer);
    try {
      consumer.subscribe(List.of(cluster.name(Topic.ALERTS)), new Handover(consumer));
      boolean busy = false;
      while (stop.getCount() > 0) {
        consumer.poll(busy ? Duration.ZERO : POLL).forEach(this::take);
        routes.forEach((partition, route) -> recall(route, consumer.position(partition)));
        busy = sender.sendNext(Instant.now());
        commit(consumer);
        status = sender.status(reading);
        if (status.pending() >= MAX_PENDING) {
          consumer.pause(routes.keySet());
        } else {
          consumer.resume(consumer.paused());
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(KAFKA_TIMEOUT));
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    Route route = routes.get(new TopicPartition(record.topic(), record.partition()));
    if (route == null) {
      return;
    }
    recall(route, record.offset());
    Alert alert;
    try {
      alert = (Alert) frames.read(Topic.ALERTS, record.value());
    } catch (SerializationException e) {
      LOG.warn(
          "{} partition {} offset {} is no alert",
          record.topic(),
          record.partition(),
          record.offset());
      return;
    }
    Instant published = Instant.ofEpochMilli(record.timestamp());
    List<Notice> notices =
        route.log.take(new Notice.Filed(alert, record.partition(), record.offset(), published));
    if (route.recalled) {
      notices.forEach(sender.backlog()::add);
    }
  }

  private void recall(Route route, long reached) {
    if (!route.recalled && reached >= route.committed) {
      route.recalled = true;
      route.log.firing().forEach(sender.backlog()::recall);
    }
  }

  private void commit(Consumer<byte[], byte[]> consumer) {
    Map<Integer, Long> owed = new HashMap<>();
    sender.backlog().unsent().forEach(one -> owed.merge(one.partition(), one.offset(), Math::min));
    Map<TopicPartition, OffsetAndMetadata> moved = new HashMap<>();
    routes.forEach(
        (partition, route) -> {
          long done = owed.getOrDefault(partition.partition(), consumer.position(partition));
          if (done > route.committed) {
            moved.put(partition, new OffsetAndMetadata(done));
          }
        });
    if (moved.isEmpty()) {
      return;
    }
    try {
      consumer.commitSync(moved, KAFKA_TIMEOUT);
      routes.forEach(
          (partition, route) ->
              route.committed =
                  moved.containsKey(partition) ? moved.get(partition).offset() : route.committed);
    } catch (RetriableException | RebalanceInProgressException | CommitFailedException e) {
      // At worst the next reader sends these again.
      LOG.debug("The place of the receiver {} was not saved", receiver, e);
    }
  }

  private void leave(Collection<TopicPartition> partitions) {
    for (TopicPartition partition : partitions) {
      routes.remove(partition);
      sender.backlog().drop(partition.partition());
    }
  }

  private Consumer<byte[], byte[]> consumer() {
    Map<String, Object> settings = new HashMap<>(cluster.source().kafka());
    settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    settings.remove(ConsumerConfig.CLIENT_ID_CONFIG);
    settings.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 15_000);
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Takes partitions over from other instances, and gives them up. */
  private final class Handover implements ConsumerRebalanceListener {
    private final Consumer<byte[], byte[]> consumer;

    Handover(Consumer<byte[], byte[]> consumer) {
      this.consumer = consumer;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      reading = true;
      // An empty list would mean every partition.
      if (partitions.isEmpty()) {
        return;
      }
      Map<TopicPartition, OffsetAndMetadata> places = consumer.committed(Set.copyOf(partitions));
      for (TopicPartition partition : partitions) {
        OffsetAndMetadata place = places.get(partition);
        routes.put(
            partition, new Route(new EpisodeLog(receiver), place == null ? 0 : place.offset()));
      }
      consumer.seekToBeginning(partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      leave(partitions);
    }
  }
}
