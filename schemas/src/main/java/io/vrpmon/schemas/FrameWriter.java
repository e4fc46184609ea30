package io.vrpmon.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Writes Confluent's frame: a zero byte, the schema's id in four bytes, then Avro binary. */
final class FrameWriter<T> implements Serializer<T> {
  private final RegistryClient registry;
  private final Schema schema;
  private final DatumWriter<T> writer;
  private final Map<String, byte[]> prefixByTopic = new ConcurrentHashMap<>();

  FrameWriter(RegistryClient registry, Schema schema, SpecificData data) {
    this.registry = registry;
    this.schema = schema;
    writer = new SpecificDatumWriter<>(schema, data);
  }

  @Override
  public byte @Nullable [] serialize(String topic, @Nullable T record) {
    if (record == null) {
      return null;
    }
    var frame = new ByteArrayOutputStream(128);
    frame.writeBytes(prefixByTopic.computeIfAbsent(topic, this::prefix));
    try {
      writer.write(record, EncoderFactory.get().directBinaryEncoder(frame, null));
    } catch (IOException | RuntimeException e) {
      throw new SerializationException("invalid " + schema.getName() + ": " + e.getMessage(), e);
    }
    return frame.toByteArray();
  }

  private byte[] prefix(String topic) {
    return SchemaId.prefix(registry.idOf(topic, schema));
  }
}
