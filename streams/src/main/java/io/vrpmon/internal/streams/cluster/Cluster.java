package io.vrpmon.internal.streams.cluster;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.internal.streams.view.TopicSource;
import io.vrpmon.schemas.RegistryException;
import io.vrpmon.schemas.Topic;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Where the topics are, and how to log in.
 *
 * @param kafka client settings under Kafka's names
 * @param registry serde settings under Confluent's names
 * @param prefix what stands before every topic's name
 */
public record Cluster(Map<String, String> kafka, Map<String, String> registry, String prefix) {
  /** Half of Kafka's own default, so that a wrong address is reported sooner. */
  private static final int ADMIN_TIMEOUT_MILLIS = 30_000;

  public Cluster {
    kafka = Map.copyOf(kafka);
    registry = Map.copyOf(registry);
    if (!prefix.matches("[A-Za-z0-9._-]{0,200}")) {
      throw new InvalidInputException(
          "a topic prefix may hold only letters, digits, '.', '_' and '-'");
    }
  }

  public String name(Topic topic) {
    return topic.named(prefix);
  }

  /** The consumer's and the registry's settings, for code that only reads topics. */
  public TopicSource source() {
    return new TopicSource(settings("consumer.", ConsumerConfig.configNames()), registry, prefix);
  }

  public Admin admin() {
    Map<String, Object> settings = settings("admin.", AdminClientConfig.configNames());
    // Kafka refuses a time-out for a whole call that is shorter than that of one request.
    Object request = settings.getOrDefault(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 0);
    settings.putIfAbsent(
        AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
        Math.max(ADMIN_TIMEOUT_MILLIS, Integer.parseInt(request.toString().strip())));
    return explaining(() -> Admin.create(settings));
  }

  public KafkaProducer<byte[], byte[]> producer() {
    Map<String, Object> settings = settings("producer.", ProducerConfig.configNames());
    settings.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 65_536);
    return explaining(
        () -> new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /** A reader of these topics from their beginning. */
  public CommittedReader reader(Collection<Topic> topics) {
    var reader = explaining(() -> new CommittedReader(source().kafka()));
    try {
      reader.follow(
          topics.stream()
              .collect(Collectors.toMap(this::name, topic -> CommittedReader.EVERYTHING)));
      return reader;
    } catch (KafkaException e) {
      reader.close();
      throw explained(e);
    }
  }

  /** Runs a call to the cluster, and turns its failure into one sentence that holds no secret. */
  public <T> T explaining(Callable<T> call) {
    try {
      return call.call();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KafkaException("interrupted", e);
    } catch (Exception e) {
      throw explained(e);
    }
  }

  RuntimeException explained(Exception failure) {
    String broker = "Kafka at " + kafka.get("bootstrap.servers");
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof AuthenticationException) {
        return new InvalidInputException(broker + " refused this client: " + cause.getMessage());
      } else if (cause instanceof AuthorizationException) {
        // Kafka's message often names no topic: a producer with no rights is refused the "cluster".
        return new InvalidInputException(
            "%s refused this client: %s Check its rights on the topics %s* against docs/operations.md"
                .formatted(broker, cause.getMessage(), prefix));
      } else if (cause instanceof TimeoutException) {
        return new KafkaException(
            broker + " does not answer; check the address and security.protocol", cause);
      } else if (cause instanceof RegistryException refusal) {
        return refusal.isOutage() ? refusal : new InvalidInputException("" + refusal.getMessage());
      } else if (Stream.of(cause.getStackTrace())
          .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
        // Kafka's own message quotes the text, which may be the password.
        return new InvalidInputException(
            "sasl.jaas.config cannot be read; check its quotes and closing semicolon");
      } else if (cause instanceof ConfigException) {
        return new InvalidInputException("" + cause.getMessage());
      } else if (cause instanceof InvalidInputException invalid) {
        return invalid;
      } else if (cause.getCause() == null && failure instanceof KafkaException) {
        return new KafkaException(broker + ": " + cause, failure);
      }
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new KafkaException(broker + ": " + failure.getMessage(), failure);
  }

  /** The settings that one kind of client knows. A key with its prefix wins over the bare key. */
  private Map<String, Object> settings(String client, Set<String> known) {
    Map<String, Object> settings = new HashMap<>();
    for (String name : known) {
      String value = kafka.getOrDefault(client + name, kafka.get(name));
      if (value != null) {
        settings.put(name, value);
      }
    }
    return settings;
  }

  /** Leaves out the settings, which hold passwords. */
  @Override
  public String toString() {
    return source().toString();
  }
}
