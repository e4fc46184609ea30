package io.vrpmon.schemas;

import java.io.EOFException;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads Confluent's wire format, fetching each writer's schema once. */
final class FrameReader<T> implements Deserializer<T> {
  private static final int MAX_CACHED_SCHEMAS = 1_000;

  /** One number can mean different schemas in different contexts, and so on different topics. */
  private record Origin(String topic, SchemaId id) {}

  private record Version<T>(Schema written, DatumReader<T> reader, boolean isPlainTick) {}

  private final RegistryClient registry;
  private final Class<T> type;
  private final Function<Schema, DatumReader<T>> readerFor;

  /** Holds schemas of the wrong type too, so that a run of such records costs one request. */
  private final Map<Origin, Schema> schemas = new ConcurrentHashMap<>();

  private final Map<Origin, Version<T>> versions = new ConcurrentHashMap<>();

  FrameReader(RegistryClient registry, Class<T> type, Function<Schema, DatumReader<T>> readerFor) {
    this.registry = registry;
    this.type = type;
    this.readerFor = readerFor;
  }

  @Override
  public @Nullable T deserialize(String topic, byte @Nullable [] frame) {
    return deserialize(topic, null, frame);
  }

  /** An id in the headers wins, as in Confluent's deserializer; the value is then bare Avro. */
  @Override
  public @Nullable T deserialize(String topic, @Nullable Headers headers, byte @Nullable [] frame) {
    if (frame == null) {
      return null;
    }
    Header header = headers == null ? null : headers.lastHeader(SchemaId.HEADER);
    byte[] inHeader = header == null ? null : header.value();
    SchemaId id = SchemaId.read(inHeader == null ? frame : inHeader);
    int start = inHeader == null ? id.length() : 0;
    Version<T> version = version(new Origin(topic, id));
    Tick tick = version.isPlainTick() ? TickDecoder.decode(frame, start) : null;
    if (tick != null) {
      return type.cast(tick);
    }
    try {
      LengthCheck.run(version.written(), payload(frame, start));
      return version.reader().read(null, payload(frame, start));
    } catch (IOException | RuntimeException e) {
      String reason = e instanceof EOFException ? "it is cut short" : e.getMessage();
      throw new SerializationException(
          "unreadable " + version.written().getName() + " record: " + reason, e);
    }
  }

  private Version<T> version(Origin origin) {
    Version<T> version = versions.get(origin);
    if (version == null) {
      if (schemas.size() >= MAX_CACHED_SCHEMAS) {
        schemas.clear();
        versions.clear();
      }
      // An unknown id is asked for again each time: it may be registered a moment later.
      Schema written =
          schemas.computeIfAbsent(origin, key -> registry.schemaOf(key.topic(), key.id()));
      if (written.getType() != Schema.Type.RECORD) {
        throw new SerializationException("schema " + origin.id() + " is not that of a record");
      }
      version =
          new Version<>(
              written, readerFor.apply(written), type == Tick.class && TickDecoder.reads(written));
      versions.put(origin, version);
    }
    return version;
  }

  private static BinaryDecoder payload(byte[] frame, int start) {
    return DecoderFactory.get().binaryDecoder(frame, start, frame.length - start, null);
  }
}
