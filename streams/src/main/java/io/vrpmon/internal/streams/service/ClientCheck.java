package io.vrpmon.internal.streams.service;

import static org.apache.kafka.clients.CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.CommonClientConfigs.HEARTBEAT_INTERVAL_MS_CONFIG;
import static org.apache.kafka.clients.CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.CommonClientConfigs.SESSION_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.LINGER_MS_CONFIG;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.cluster.Replication;
import java.util.Map;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Finds Kafka settings that are valid one by one but not together, with no connection. It builds
 * the configuration of each client that the service would start, and repeats the few checks that
 * Kafka leaves to the clients' constructors.
 */
public final class ClientCheck {
  private ClientCheck() {}

  /** Returns the settings, or throws {@link InvalidInputException} or a {@code ConfigException}. */
  public static ServiceSettings passed(ServiceSettings settings) {
    try {
      var streams = new StreamsConfig(settings.streamsProperties(Replication.BROKERS_OWN));
      String id = settings.id();
      checkConsumer(streams.getMainConsumerConfigs(id, id, 1));
      checkProducer(streams.getProducerConfigs(id));
      var admin = new AdminClientConfig(streams.getAdminConfigs(id));
      requireCovers(admin, DEFAULT_API_TIMEOUT_MS_CONFIG, REQUEST_TIMEOUT_MS_CONFIG);
      return settings;
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static void checkConsumer(Map<String, Object> settings) {
    settings.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    settings.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
    var consumer = new ConsumerConfig(settings);
    int session = consumer.getInt(SESSION_TIMEOUT_MS_CONFIG);
    if (consumer.getInt(HEARTBEAT_INTERVAL_MS_CONFIG) >= session) {
      throw new InvalidInputException(
          "%s must be less than %s, which is %s"
              .formatted(HEARTBEAT_INTERVAL_MS_CONFIG, SESSION_TIMEOUT_MS_CONFIG, session));
    }
  }

  private static void checkProducer(Map<String, Object> settings) {
    settings.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    settings.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "check");
    requireCovers(
        new ProducerConfig(settings),
        DELIVERY_TIMEOUT_MS_CONFIG,
        LINGER_MS_CONFIG,
        REQUEST_TIMEOUT_MS_CONFIG);
  }

  /** Kafka raises a default time-out that is shorter than its parts, and refuses a given one. */
  private static void requireCovers(AbstractConfig config, String total, String... parts) {
    long needed = 0;
    for (String part : parts) {
      needed += millis(config, part);
    }
    if (config.originals().containsKey(total) && millis(config, total) < needed) {
      throw new InvalidInputException(
          "%s must be at least %s, which is %s"
              .formatted(total, String.join(" + ", parts), needed));
    }
  }

  private static long millis(AbstractConfig config, String name) {
    return Long.parseLong(String.valueOf(config.values().get(name)));
  }
}
