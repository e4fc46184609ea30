package io.vrpmon.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class TickDecoderTest {
  private static final List<Tick> TICKS =
      List.of(
          new Tick("SPX", Instant.parse("2024-03-04T14:30:00.123456Z"), 5130.95, null),
          new Tick("日経".repeat(20), Instant.parse("1929-10-29T15:00:00.000001Z"), null, -0.1),
          new Tick("", Instant.EPOCH, Double.NaN, Double.NEGATIVE_INFINITY),
          new Tick("X", Instant.ofEpochSecond(-1), null, null));

  @BeforeAll
  static void trustRecords() {
    AvroSerdes.trustRecordClasses();
  }

  @Test
  void readsWhatAvroWritesAndNothingShorterOrLonger() throws IOException {
    for (Tick tick : TICKS) {
      byte[] bytes = written(tick);
      assertThat(TickDecoder.decode(bytes, 0)).isEqualTo(tick);
      for (int length = 0; length < bytes.length; length++) {
        assertThat(TickDecoder.decode(Arrays.copyOf(bytes, length), 0)).isNull();
      }
      assertThat(TickDecoder.decode(Arrays.copyOf(bytes, bytes.length + 1), 0)).isNull();
    }
  }

  @Test
  void damagedBytesAreReadAsAvroReadsThemOrNotAtAll() throws IOException {
    var avro = new SpecificDatumReader<>(Tick.class);
    byte[] whole = written(TICKS.get(0));
    int read = 0;
    for (int place = 0; place < whole.length; place++) {
      for (int value = 0; value < 256; value++) {
        byte[] bytes = whole.clone();
        bytes[place] = (byte) value;
        Tick tick = TickDecoder.decode(bytes, 0);
        if (tick != null) {
          var payload = DecoderFactory.get().binaryDecoder(bytes, null);
          assertThat(tick).isEqualTo(avro.read(null, payload));
          assertThat(payload.isEnd()).isTrue();
          read++;
        }
      }
    }
    assertThat(read).isBetween(1_000, 256 * whole.length - 1_000);
  }

  @Test
  void takesAnotherProducersSchemaOnlyIfItsFieldsAreOursInOrder() {
    String schema =
        """
        {"type": "record", "name": "Tick", "namespace": "io.vrpmon.schemas", "fields": [
          {"name": "symbol", "type": "string"}, {"name": "time", "type": "long"},
          {"name": "%s", "type": ["null", "double"]}, {"name": "%s", "type": ["null", "double"]}]}
        """;
    assertThat(
            TickDecoder.reads(new Schema.Parser().parse(schema.formatted("price", "log_return"))))
        .isTrue();
    assertThat(
            TickDecoder.reads(new Schema.Parser().parse(schema.formatted("log_return", "price"))))
        .isFalse();
  }

  private static byte[] written(Tick tick) throws IOException {
    var bytes = new ByteArrayOutputStream();
    new SpecificDatumWriter<>(Tick.class)
        .write(tick, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }
}
