package io.vrpmon.schemas;

import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * Kafka value serdes for Avro records in Confluent's wire format, under the subject {@code
 * <topic>-value}. They read a schema's id or GUID before the data or in the header {@code
 * __value_schema_id}, and write the id before the data.
 *
 * <p>Settings take Confluent's names ({@code schema.registry.url} and the rest of {@link
 * #settingNames()}); others are ignored, so a consumer's whole configuration may be passed. The
 * serdes come configured, are thread-safe, and map null to null. They throw {@link
 * SerializationException} for a bad record and {@link RegistryException} when the registry fails.
 */
public final class AvroSerdes {
  private static final String PACKAGE_PREFIX = AvroSerdes.class.getPackageName() + ".";

  private static boolean trusted;

  private AvroSerdes() {}

  /**
   * A serde for one generated record class. It reads whatever compatible version of the schema the
   * producer used. With {@code serde.class} set, that class does the work instead.
   *
   * @throws org.apache.kafka.common.config.ConfigException if a setting is missing or invalid
   */
  public static <T extends SpecificRecord> Serde<T> of(Class<T> type, Map<String, ?> settings) {
    trustRecordClasses();
    var parsed = new RegistrySettings(settings);
    var external = parsed.serdeClass();
    if (external.isPresent()) {
      return ExternalSerde.load(external.get(), type, settings);
    }
    var registry = new RegistryClient(parsed);
    SpecificData data = SpecificData.getForClass(type);
    Schema expected = data.getSchema(type);
    return Serdes.serdeFrom(
        new FrameWriter<T>(registry, expected, data),
        new FrameReader<T>(
            registry,
            type,
            written -> new SpecificDatumReader<>(sameType(written, expected), expected, data)));
  }

  /** A deserializer for records of any type, each read with the schema it was written with. */
  public static Deserializer<GenericRecord> generic(Map<String, ?> settings) {
    return new FrameReader<>(
        new RegistryClient(new RegistrySettings(settings)),
        GenericRecord.class,
        GenericDatumReader::new);
  }

  /**
   * Registers a topic's value schema and returns its id; with {@code auto.register.schemas=false},
   * only looks it up. Serializers do this by themselves: call it to find a wrong address or
   * password at start, not at the first record. It always uses this jar's own client.
   */
  public static int register(String topic, Schema schema, Map<String, ?> settings) {
    return new RegistryClient(new RegistrySettings(settings)).idOf(topic, schema);
  }

  /** The names of all settings that these serdes read. */
  public static Set<String> settingNames() {
    return RegistrySettings.names();
  }

  /**
   * Lets Avro instantiate this jar's record classes, which it refuses by default. {@link #of} does
   * so; call this only if a record's builder, or another deserializer, is used first.
   */
  public static synchronized void trustRecordClasses() {
    if (!trusted) {
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(),
              type -> type.getName().startsWith(PACKAGE_PREFIX)));
      trusted = true;
    }
  }

  // Avro matches top-level records by field alone, so it would read a record of another type and
  // fill in defaults.
  private static Schema sameType(Schema written, Schema expected) {
    if (!written.getName().equals(expected.getName())
        && !expected.getAliases().contains(written.getFullName())) {
      throw new SerializationException(
          "expected a " + expected.getName() + " record, found " + written.getFullName());
    }
    return written;
  }
}
