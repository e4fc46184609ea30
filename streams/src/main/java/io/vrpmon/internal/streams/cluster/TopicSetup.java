package io.vrpmon.internal.streams.cluster;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How missing topics are created. Those that exist are left as they are.
 *
 * @param replicationFactor -1 for the broker's default
 */
public record TopicSetup(int partitions, int replicationFactor) {
  private static final Set<Topic> KEPT_FOR_EVER = EnumSet.of(Topic.JOURNAL, Topic.PARAMETERS);
  private static final Map<String, String> UNCOMPACTED = Map.of("cleanup.policy", "delete");
  private static final Map<String, String> FOR_EVER =
      Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1");
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final int DESCRIBE_ATTEMPTS = 100;

  /** Creates the topics, registers their schemas, and returns each topic's partition count. */
  public Map<Topic, Integer> prepare(Cluster cluster, Collection<Topic> topics) {
    try (Admin admin = cluster.admin()) {
      return cluster.explaining(
          () -> {
            for (Topic topic : topics) {
              AvroSerdes.register(cluster.name(topic), topic.schema(), cluster.registry());
            }
            create(admin, cluster, topics);
            if (topics.contains(Topic.JOURNAL)) {
              warnIfForgetful(admin, cluster.name(Topic.JOURNAL));
            }
            Map<Topic, Integer> counts = new EnumMap<>(Topic.class);
            for (Topic topic : topics) {
              counts.put(topic, partitionsOf(admin, cluster.name(topic)));
            }
            return counts;
          });
    }
  }

  private void create(Admin admin, Cluster cluster, Collection<Topic> topics)
      throws ExecutionException, InterruptedException {
    Set<String> existing = admin.listTopics().names().get();
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : topics) {
      if (!existing.contains(cluster.name(topic))) {
        missing.add(
            new NewTopic(cluster.name(topic), partitionsOf(topic), (short) replicationFactor)
                .configs(KEPT_FOR_EVER.contains(topic) ? FOR_EVER : UNCOMPACTED));
      }
    }
    for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
      try {
        created.get();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof InvalidReplicationFactorException cause) {
          throw new InvalidInputException("topics.replication-factor: " + cause.getMessage());
        } else if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /**
   * Corrections keep their order in one partition. More than the other inputs have would also
   * change the number of tasks of a service that began without the topic.
   */
  private int partitionsOf(Topic topic) {
    return topic == Topic.CORRECTIONS ? 1 : partitions;
  }

  private static void warnIfForgetful(Admin admin, String journal) throws InterruptedException {
    try {
      var resource = new ConfigResource(ConfigResource.Type.TOPIC, journal);
      var settings =
          requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource));
      FOR_EVER.forEach(
          (name, value) -> {
            if (!value.equals(settings.get(name).value())) {
              LOG.warn(
                  "Set {}={} on {}: a journal that has lost lines cannot be replayed",
                  name,
                  value,
                  journal);
            }
          });
    } catch (ExecutionException e) {
      LOG.debug("Cannot read the settings of {}", journal, e);
    }
  }

  // A broker learns of a new topic a moment after the controller has made it.
  private static int partitionsOf(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return requireNonNull(admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic))
            .partitions()
            .size();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || attempt == DESCRIBE_ATTEMPTS) {
          throw e;
        }
        Thread.sleep(100);
      }
    }
  }
}
