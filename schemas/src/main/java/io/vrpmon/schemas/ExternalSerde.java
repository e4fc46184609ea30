package io.vrpmon.schemas;

import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A serde from the user's class path, such as Confluent's {@code SpecificAvroSerde}, with its
 * failures sorted into bad records and registry faults as ours are.
 */
final class ExternalSerde<T> implements Serde<T> {
  private final Class<T> type;
  private final Serde<Object> delegate;

  private ExternalSerde(Class<T> type, Serde<Object> delegate) {
    this.type = type;
    this.delegate = delegate;
  }

  static <T> Serde<T> load(Class<?> serdeClass, Class<T> type, Map<String, ?> settings) {
    try {
      @SuppressWarnings("unchecked") // What it returns is checked record by record.
      var delegate = (Serde<Object>) serdeClass.getConstructor().newInstance();
      var specific = new HashMap<String, Object>(settings);
      specific.put("specific.avro.reader", true);
      delegate.configure(specific, false);
      return new ExternalSerde<>(type, delegate);
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new ConfigException(
          RegistrySettings.SERDE_CLASS,
          serdeClass.getName(),
          "must be a Kafka Serde with a public constructor that takes no arguments");
    }
  }

  @Override
  public Serializer<T> serializer() {
    return new Serializer<>() {
      @Override
      public byte[] serialize(String topic, T record) {
        return sorted(() -> delegate.serializer().serialize(topic, record));
      }

      @Override
      public byte[] serialize(String topic, Headers headers, T record) {
        return sorted(() -> delegate.serializer().serialize(topic, headers, record));
      }
    };
  }

  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public T deserialize(String topic, byte[] frame) {
        return sorted(() -> type.cast(delegate.deserializer().deserialize(topic, frame)));
      }

      @Override
      public T deserialize(String topic, Headers headers, byte[] frame) {
        return sorted(() -> type.cast(delegate.deserializer().deserialize(topic, headers, frame)));
      }
    };
  }

  @Override
  public void close() {
    delegate.close();
  }

  private static <R> R sorted(Supplier<R> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        Boolean outage = registryOutage(cause);
        if (outage != null) {
          throw new RegistryException("the schema registry failed: " + cause, outage, e);
        }
      }
      throw new SerializationException(e.getMessage(), e);
    }
  }

  /** Null if this is no fault of the registry's; otherwise whether waiting may cure it. */
  private static @Nullable Boolean registryOutage(Throwable cause) {
    if (cause instanceof AuthenticationException
        || cause instanceof AuthorizationException
        || cause instanceof SSLException) {
      return false;
    }
    if (cause instanceof RetriableException
        || cause instanceof SocketException
        || cause instanceof InterruptedIOException
        || cause instanceof UnknownHostException) {
      return true;
    }
    try {
      // This finds Confluent's RestClientException by its method, since its jar is optional.
      int status = (int) cause.getClass().getMethod("getStatus").invoke(cause);
      return status == 404 ? null : JsonRequests.isOutage(status);
    } catch (ReflectiveOperationException | ClassCastException e) {
      return null;
    }
  }
}
