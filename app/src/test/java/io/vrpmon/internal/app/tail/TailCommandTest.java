package io.vrpmon.internal.app.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.SessionClose;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("integration")
class TailCommandTest {
  private static final Access ACCESS = SharedSandbox.access();
  private static final String PREFIX = SharedSandbox.uniquePrefix() + ".";
  private static final String TOPIC = PREFIX + "closes";

  @BeforeAll
  static void publish() {
    var settings = new HashMap<String, Object>(ACCESS.kafka());
    settings.put("transactional.id", PREFIX);
    try (var producer =
        new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(close("ABORTED", 1));
      producer.flush();
      producer.abortTransaction();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(TOPIC, "garbage".getBytes(UTF_8)));
      producer.send(close("SPX", 5130.95));
      producer.send(close("é\"", Double.NaN));
      producer.commitTransaction();
    }
    // The commit's marker is written a moment after the producer returns.
    tail("closes", "--limit", 2);
  }

  @Test
  void committedRecordsArePlainJsonAndABadOneIsNoted() {
    Cli result = tail("closes", "--exit");

    assertThat(result.exitCode()).isZero();
    assertThat(result.out().lines())
        .containsExactly(
            "{\"symbol\":\"SPX\",\"time\":\"2024-03-04T21:00:00Z\",\"date\":\"2024-03-04\",\"price\":5130.95,\"log_return\":null}",
            "{\"symbol\":\"é\\\"\",\"time\":\"2024-03-04T21:00:00Z\",\"date\":\"2024-03-04\",\"price\":null,\"log_return\":null}");
    assertThat(result.err())
        .contains("skipped " + TOPIC + "-0 at offset 2: not in Confluent's wire format");
  }

  @Test
  void optionsNarrowTheLines() {
    assertThat(tail(TOPIC, "--limit", 1).out()).hasLineCount(1).contains("SPX");
    assertThat(tail("closes", "--exit", "--symbol", "é\"").out())
        .hasLineCount(1)
        .doesNotContain("SPX");
    assertThat(tail("closes", "--exit", "--new").out()).isEmpty();
  }

  @Test
  void aMistypedTopicIsAnsweredWithTheChoices() {
    Cli result = tail("close");

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("no topic " + PREFIX + "close; choose from closes");
  }

  private static Cli tail(Object... args) {
    var connection =
        Stream.of(
            "tail",
            "--bootstrap",
            ACCESS.bootstrapServers(),
            "--registry",
            ACCESS.registryUrl(),
            "--prefix",
            PREFIX);
    return Cli.run(Stream.concat(connection, Stream.of(args)).toArray());
  }

  private static ProducerRecord<String, byte[]> close(String symbol, double price) {
    var close =
        new SessionClose(
            symbol,
            Instant.parse("2024-03-04T21:00:00Z"),
            LocalDate.parse("2024-03-04"),
            price,
            null);
    return new ProducerRecord<>(
        TOPIC,
        symbol,
        AvroSerdes.of(SessionClose.class, ACCESS.registry()).serializer().serialize(TOPIC, close));
  }
}
