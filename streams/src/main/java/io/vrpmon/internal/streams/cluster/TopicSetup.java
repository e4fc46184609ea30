package io.vrpmon.internal.streams.cluster;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.schemas.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How missing topics are created. Those that exist are left as they are.
 *
 * @param replicationFactor {@link Replication#UNSET} to have it chosen for the cluster
 */
public record TopicSetup(int partitions, int replicationFactor) {
  private static final Set<Topic> KEPT_FOR_EVER =
      EnumSet.of(Topic.JOURNAL, Topic.PARAMETERS, Topic.ALERTS);
  private static final Set<Topic> IN_ONE_PARTITION =
      EnumSet.of(Topic.CORRECTIONS, Topic.POSITIONS, Topic.EVENTS, Topic.ADJUSTMENTS);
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
            topics.forEach(new Frames(cluster)::register);
            create(admin, cluster, topics);
            if (topics.contains(Topic.JOURNAL)) {
              warnIfAtRisk(admin, cluster.name(Topic.JOURNAL));
            }
            Map<Topic, Integer> counts = new EnumMap<>(Topic.class);
            for (Topic topic : topics) {
              counts.put(topic, describe(admin, cluster.name(topic)).size());
            }
            return counts;
          });
    }
  }

  /** What a topic created now would get. The service gives its internal topics the same. */
  public Replication replication(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      return cluster.explaining(
          () -> Replication.choose(admin, cluster.prefix(), replicationFactor));
    }
  }

  private void create(Admin admin, Cluster cluster, Collection<Topic> topics)
      throws ExecutionException, InterruptedException {
    Set<String> existing = admin.listTopics().names().get();
    List<Topic> missing =
        topics.stream().filter(topic -> !existing.contains(cluster.name(topic))).toList();
    if (missing.isEmpty()) {
      return;
    }
    Replication replication = Replication.choose(admin, cluster.prefix(), replicationFactor);
    List<NewTopic> created = new ArrayList<>();
    for (Topic topic : missing) {
      Map<String, String> settings = new HashMap<>(replication.topicSettings());
      settings.putAll(KEPT_FOR_EVER.contains(topic) ? FOR_EVER : UNCOMPACTED);
      created.add(
          new NewTopic(cluster.name(topic), partitionsOf(topic), (short) replication.factor())
              .configs(settings));
    }
    for (KafkaFuture<Void> creation : admin.createTopics(created).values().values()) {
      try {
        creation.get();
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
   * Corrections, positions and notices keep their order in one partition. More than the other
   * inputs have would also change the number of tasks of a service that began without the topic.
   */
  private int partitionsOf(Topic topic) {
    return IN_ONE_PARTITION.contains(topic) ? 1 : partitions;
  }

  /** Logs whatever in the journal's settings could lose its lines. */
  private void warnIfAtRisk(Admin admin, String journal)
      throws ExecutionException, InterruptedException {
    int copies = describe(admin, journal).get(0).replicas().size();
    // Whoever asks for a low factor by name needs no warning.
    int expected =
        replicationFactor == Replication.UNSET ? Replication.SAFE_FACTOR : replicationFactor;
    if (copies < expected) {
      LOG.warn(
          "{} has a replication factor of {}, so a broker's failure can stop or lose it. Raise it"
              + " to {}, or accept this with topics.replication-factor: {}",
          journal,
          copies,
          expected,
          copies);
    }
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, journal);
    Config settings;
    try {
      settings = requireNonNull(admin.describeConfigs(List.of(resource)).all().get().get(resource));
    } catch (ExecutionException e) {
      LOG.debug("Cannot read the settings of {}", journal, e);
      return;
    }
    if (Replication.needsMoreInSync(copies, settings)) {
      LOG.warn(
          "Set min.insync.replicas={} on {}: with less, a line that one broker alone holds counts as written",
          Replication.SAFE_IN_SYNC,
          journal);
    }
    FOR_EVER.forEach(
        (name, value) -> {
          ConfigEntry entry = settings.get(name);
          if (entry != null && !value.equals(entry.value())) {
            LOG.warn(
                "Set {}={} on {}: a journal that has lost lines cannot be replayed",
                name,
                value,
                journal);
          }
        });
  }

  /** Waits for the topic, since a broker learns of it a moment after the controller has made it. */
  private static List<TopicPartitionInfo> describe(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return requireNonNull(admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic))
            .partitions();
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
