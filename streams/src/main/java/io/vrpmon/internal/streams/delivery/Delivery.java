package io.vrpmon.internal.streams.delivery;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance's deliveries. Each receiver has a thread, so none holds up a filter or another. */
public final class Delivery implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);
  private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

  private final CountDownLatch stop = new CountDownLatch(1);
  private final List<Courier> couriers;
  private final List<Thread> threads;

  private Delivery(Cluster cluster, String service, List<Receiver> receivers) {
    couriers = receivers.stream().map(one -> new Courier(one, cluster, service, stop)).toList();
    threads =
        couriers.stream()
            .map(courier -> new Thread(courier, "delivery-" + courier.status().receiver()))
            .toList();
  }

  /**
   * Call it before the topologies start, since a new receiver is owed the alerts from now on.
   *
   * @param partitions how many the alerts topic has
   */
  public static Delivery start(
      Cluster cluster, String service, List<Receiver> receivers, int partitions) {
    if (!receivers.isEmpty()) {
      try (Admin admin = cluster.admin()) {
        String topic = cluster.name(Topic.ALERTS);
        for (Receiver receiver : receivers) {
          cluster.explaining(
              () -> placeIfNew(admin, Courier.group(service, receiver), topic, partitions));
        }
        cluster.explaining(() -> warnIfExpiring(admin, topic));
      }
    }
    var delivery = new Delivery(cluster, service, receivers);
    for (Thread thread : delivery.threads) {
      thread.setDaemon(true);
      thread.start();
    }
    return delivery;
  }

  /** Puts a group with no offsets at the topic's end, and returns whether it did. */
  private static boolean placeIfNew(Admin admin, String group, String topic, int partitions)
      throws ExecutionException, InterruptedException {
    if (!admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().isEmpty()) {
      return false;
    }
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    for (int number = 0; number < partitions; number++) {
      asked.put(new TopicPartition(topic, number), OffsetSpec.latest());
    }
    Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
    admin
        .listOffsets(asked, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
        .all()
        .get()
        .forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end.offset())));
    try {
      admin.alterConsumerGroupOffsets(group, ends).all().get();
      return true;
    } catch (ExecutionException e) {
      // Kafka refuses so when the group has members: another instance came first.
      if (e.getCause() instanceof UnknownMemberIdException) {
        return false;
      }
      throw e;
    }
  }

  private static boolean warnIfExpiring(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Config settings =
        requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource));
    boolean expiring =
        settings.entries().stream()
            .anyMatch(entry -> entry.name().equals("retention.ms") && !"-1".equals(entry.value()));
    if (expiring) {
      LOG.warn(
          "Set retention.ms=-1 on {}: after a restart, an episode whose start has expired is not sent again",
          topic);
    }
    return expiring;
  }

  /** Any thread may ask. */
  public List<DeliveryStatus> status() {
    return couriers.stream().map(Courier::status).toList();
  }

  /** What has not been sent stays in the topic, for another instance or the next start. */
  @Override
  public void close() {
    stop.countDown();
    long deadline = System.nanoTime() + CLOSING_TIME.toNanos();
    try {
      for (Thread thread : threads) {
        thread.join(Math.max(1, Duration.ofNanos(deadline - System.nanoTime()).toMillis()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    threads.forEach(Thread::interrupt);
  }
}
