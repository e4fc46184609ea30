package io.vrpmon.internal.streams.topology;

import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Topic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * Avro for tests that have no registry. A record starts with its schema's fingerprint, except in
 * the frozen files of release 0.1.0.
 */
final class PlainSerdes {
  /** No bare record starts so, as it would give its symbol a negative length. */
  private static final byte MARK = 1;

  private PlainSerdes() {}

  /** Reads records that this build did not write as if they had the given schemas. */
  static Frames frames(Function<Topic, Schema> written) {
    AvroSerdes.trustRecordClasses();
    return new Frames(
        Topic.DEFAULT_PREFIX, topic -> serde(topic, written.apply(topic)), () -> false);
  }

  private static Serde<SpecificRecord> serde(Topic topic, Schema written) {
    SpecificData data = SpecificData.getForClass(topic.type());
    var writer = new SpecificDatumWriter<SpecificRecord>(topic.schema(), data);
    var reader = new SpecificDatumReader<SpecificRecord>(topic.schema(), topic.schema(), data);
    var earlier = new SpecificDatumReader<SpecificRecord>(written, topic.schema(), data);
    byte[] head =
        ByteBuffer.allocate(1 + Long.BYTES)
            .put(MARK)
            .putLong(SchemaNormalization.parsingFingerprint64(topic.schema()))
            .array();
    return Serdes.serdeFrom(
        (name, record) -> {
          var bytes = new ByteArrayOutputStream();
          bytes.writeBytes(head);
          try {
            writer.write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return bytes.toByteArray();
        },
        (name, bytes) -> {
          try {
            int start = bytes[0] == MARK ? head.length : 0;
            return (Arrays.equals(bytes, 0, start, head, 0, head.length) ? reader : earlier)
                .read(
                    null,
                    DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
          } catch (IOException | RuntimeException e) {
            throw new SerializationException("not Avro", e);
          }
        });
  }
}
