package io.vrpmon.internal.streams.service;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Replication;
import io.vrpmon.internal.streams.cluster.TopicSetup;
import io.vrpmon.internal.streams.delivery.Receiver;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.Symbols;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/**
 * One instance of the service.
 *
 * @param id shared by all instances; names the consumer group and the internal topics
 * @param streamThreads threads that read, order and write
 * @param filterThreads threads that run particle filters
 * @param practicalThreads threads that run practical filters
 * @param receivers where alerts are sent
 */
public record ServiceSettings(
    Cluster cluster,
    TopicSetup topics,
    String id,
    Path stateDirectory,
    int streamThreads,
    int filterThreads,
    int practicalThreads,
    Limits limits,
    Symbols symbols,
    List<Receiver> receivers) {
  /** Settings that the guarantees rest on, or that have a key of their own. */
  public static final Set<String> RESERVED =
      Set.of(
          StreamsConfig.APPLICATION_ID_CONFIG,
          StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
          StreamsConfig.STATE_DIR_CONFIG,
          StreamsConfig.NUM_STREAM_THREADS_CONFIG,
          StreamsConfig.REPLICATION_FACTOR_CONFIG,
          StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG,
          StreamsConfig.PRODUCTION_EXCEPTION_HANDLER_CLASS_CONFIG,
          ConsumerConfig.GROUP_ID_CONFIG,
          ConsumerConfig.ISOLATION_LEVEL_CONFIG,
          ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
          ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
          ProducerConfig.TRANSACTIONAL_ID_CONFIG,
          ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
          ProducerConfig.ACKS_CONFIG,
          ProducerConfig.PARTITIONER_CLASS_CONFIG,
          ProducerConfig.PARTITIONER_IGNORE_KEYS_CONFIG);

  /** For a single broker: one stream thread, a filter thread a core, and the default limits. */
  public static ServiceSettings of(
      Cluster cluster, int partitions, Path stateDirectory, Symbols symbols) {
    return new ServiceSettings(
        cluster,
        new TopicSetup(partitions, 1),
        defaultId(cluster),
        stateDirectory,
        1,
        Runtime.getRuntime().availableProcessors(),
        1,
        Limits.DEFAULT,
        symbols,
        List.of());
  }

  /** Services with different prefixes stay apart unless told otherwise. */
  public static String defaultId(Cluster cluster) {
    return cluster.prefix() + "service";
  }

  /**
   * Our defaults, then the user's settings, then what may not be changed.
   *
   * @param replication that of the internal topics
   */
  public Properties streamsProperties(Replication replication) {
    var properties = new Properties();
    // Finished filter work is collected between polls.
    properties.put(StreamsConfig.POLL_MS_CONFIG, 10);
    // The ordering stage does the waiting. Kafka's own check of a task's empty partitions, made for
    // every record, would cost more than all our work on a tick.
    properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    properties.put(StreamsConfig.TASK_TIMEOUT_MS_CONFIG, Duration.ofDays(1).toMillis());
    properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    properties.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 15_000);
    properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 65_536);
    replication
        .topicSettings()
        .forEach((name, value) -> properties.put(StreamsConfig.topicPrefix(name), value));
    properties.putAll(cluster.kafka());
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, id);
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, streamThreads);
    properties.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, replication.factor());
    return properties;
  }
}
