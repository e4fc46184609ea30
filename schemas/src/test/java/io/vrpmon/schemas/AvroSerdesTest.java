package io.vrpmon.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.ConnectException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AvroSerdesTest {
  private static final Instant TIME = Instant.EPOCH.plusNanos(1_000);
  private static final Tick TICK = new Tick("SPX", TIME, 2.0, null);

  /** By the Avro specification: magic, id 7, "SPX", 1, branch 1 and 2.0, branch 0. */
  private static final String TICK_FRAME =
      "00" + "00000007" + "06535058" + "02" + "020000000000000040" + "00";

  private final StubRegistry registry;

  AvroSerdesTest() throws IOException {
    registry = new StubRegistry().answering(StubRegistry.Answer.schema(Tick.getClassSchema()));
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void aRecordIsFramedAsConfluentFramesItAndTheRegistryIsAskedOnce() {
    Serde<Tick> serde = AvroSerdes.of(Tick.class, registry.settings());

    for (int i = 0; i < 3; i++) {
      assertThat(serde.serializer().serialize("t", TICK)).isEqualTo(bytes(TICK_FRAME));
      assertThat(serde.deserializer().deserialize("t", bytes(TICK_FRAME))).isEqualTo(TICK);
    }
    assertThat(registry.requests)
        .containsExactly("POST /subjects/t-value/versions", "GET /schemas/ids/7?subject=t-value");
  }

  @Test
  void aProducerMayLeaveOutOptionalFieldsAndAddItsOwn() {
    registry.answering(
        StubRegistry.Answer.schema(
            SchemaBuilder.record("Tick")
                .fields()
                .requiredString("symbol")
                .requiredInt("venue")
                .requiredLong("time")
                .requiredDouble("price")
                .endRecord()));

    assertThat(readTick("0000000007" + "06535058" + "54" + "02" + "0000000000000040"))
        .isEqualTo(TICK);
  }

  @Test
  void aRecordOfAnotherTypeIsRefusedEvenIfItsFieldsWouldFit() {
    registry.answering(
        StubRegistry.Answer.schema(
            SchemaBuilder.record("Heartbeat")
                .fields()
                .requiredString("symbol")
                .requiredLong("time")
                .endRecord()));

    assertThatThrownBy(() -> readTick("0000000007" + "06535058" + "02"))
        .isInstanceOf(SerializationException.class)
        .hasMessage("expected a Tick record, found Heartbeat");
  }

  @ParameterizedTest
  @CsvSource({
    "'', wire format",
    "7b2261223a317d, wire format",
    "00000000070653, cut short",
    "0000000007feffffff0f53, cut short",
    "0000000007065350580208, no branch 4",
    TICK_FRAME + "00, 1 bytes follow"
  })
  void aDamagedFrameIsABadRecord(String frame, String reason) {
    assertThatThrownBy(() -> readTick(frame))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void mutatedFramesEitherReadOrAreBadRecords() {
    registry.answering(StubRegistry.Answer.schema(ModelParameters.getClassSchema()));
    var serde = AvroSerdes.of(ModelParameters.class, registry.settings());
    byte[] good =
        serde
            .serializer()
            .serialize(
                "t",
                ModelParameters.newBuilder()
                    .setSymbol("SPX")
                    .setModel("m")
                    .setVersion("1")
                    .setParameters(Map.of("a", 1.0))
                    .setDraws(Map.of("a", List.of(1.0, 2.0)))
                    .setDataThrough(LocalDate.EPOCH)
                    .build());
    var random = new Random(1);
    int refused = 0;

    for (int trial = 0; trial < 2_000; trial++) {
      byte[] frame = good.clone();
      frame[5 + random.nextInt(frame.length - 5)] = (byte) random.nextInt();
      Throwable failure = catchThrowable(() -> serde.deserializer().deserialize("t", frame));
      if (failure != null) {
        assertThat(failure).isInstanceOf(SerializationException.class);
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 1_900);
  }

  @Test
  void aFewBytesCannotClaimBillionsOfValuesOrEndlessNesting() {
    Schema nulls =
        SchemaBuilder.record("R")
            .fields()
            .name("a")
            .type()
            .array()
            .items()
            .nullType()
            .noDefault()
            .endRecord();
    Schema chain =
        SchemaBuilder.record("R").fields().name("next").type().optional().type("R").endRecord();
    registry.answering(StubRegistry.Answer.schema(nulls), StubRegistry.Answer.schema(chain));
    var reader = AvroSerdes.generic(registry.settings());

    for (String frame :
        List.of("0000000001feffffff0f00", "0000000002" + "02".repeat(100_000) + "00")) {
      assertThatThrownBy(() -> reader.deserialize("t", bytes(frame)))
          .hasMessageContaining("nests too deeply or claims too many");
    }
  }

  @Test
  void anUnknownIdIsABadRecordUntilItIsRegistered() {
    registry.answering(StubRegistry.Answer.NO_SCHEMA);
    var reader = AvroSerdes.of(Tick.class, registry.settings()).deserializer();

    assertThatThrownBy(() -> reader.deserialize("t", bytes(TICK_FRAME)))
        .isInstanceOf(SerializationException.class)
        .hasMessage("unknown schema id 7");
    registry.answering(StubRegistry.Answer.schema(Tick.getClassSchema()));
    assertThat(reader.deserialize("t", bytes(TICK_FRAME))).isEqualTo(TICK);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 302, 401, 403, 404, 503})
  void anAnswerThatIsNotTheRegistrysNeverCondemnsARecord(int status) {
    registry.answering(new StubRegistry.Answer(status, "<html>proxy</html>"));

    assertThatThrownBy(() -> readTick(TICK_FRAME)).isInstanceOf(RegistryException.class);
  }

  @Test
  void aSerdeOnTheClassPathTakesOverAndItsFailuresAreSorted() {
    var reader =
        AvroSerdes.of(Tick.class, registry.settings("serde.class", Vendor.class.getName()))
            .deserializer();

    assertThat(reader.deserialize("good", new byte[0])).isEqualTo(TICK);
    for (String topic : List.of("refused", "slow", "500")) {
      assertThatThrownBy(() -> reader.deserialize(topic, new byte[0]))
          .isInstanceOfSatisfying(RegistryException.class, e -> assertThat(e.isOutage()).isTrue());
    }
    for (String topic : List.of("404", "other type")) {
      assertThatThrownBy(() -> reader.deserialize(topic, new byte[0]))
          .isInstanceOf(SerializationException.class);
    }
    assertThat(registry.requests).isEmpty();
  }

  @Test
  void aSerdeOnTheClassPathIsGivenTheHeaders() {
    var serde = AvroSerdes.of(Tick.class, registry.settings("serde.class", Echo.class.getName()));
    var headers = new RecordHeaders();

    byte[] frame = serde.serializer().serialize("t", headers, TICK);

    assertThat(serde.deserializer().deserialize("t", headers, frame)).isEqualTo(TICK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"no.such.Serde", "java.lang.String"})
  void aClassThatIsMissingOrNoSerdeIsRefusedAtOnce(String name) {
    assertThatThrownBy(() -> AvroSerdes.of(Tick.class, registry.settings("serde.class", name)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(name);
  }

  private Tick readTick(String frame) {
    return AvroSerdes.of(Tick.class, registry.settings())
        .deserializer()
        .deserialize("t", bytes(frame));
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }

  /** Fails as Confluent's serde does, in the way that the topic's name says. */
  public static final class Vendor implements Serde<Object> {
    @Override
    public Serializer<Object> serializer() {
      return (topic, record) -> new byte[0];
    }

    @Override
    public Deserializer<Object> deserializer() {
      return (topic, frame) ->
          switch (topic) {
            case "good" -> TICK;
            case "other type" -> "text";
            case "refused" -> throw new SerializationException(new ConnectException());
            case "slow" -> throw new TimeoutException();
            default -> throw new SerializationException(new RestFailure(Integer.parseInt(topic)));
          };
    }
  }

  /** Can read only what it has written with the same headers. */
  public static final class Echo implements Serde<Tick>, Serializer<Tick>, Deserializer<Tick> {
    @Override
    public Serializer<Tick> serializer() {
      return this;
    }

    @Override
    public Deserializer<Tick> deserializer() {
      return this;
    }

    @Override
    public byte[] serialize(String topic, Tick tick) {
      return new byte[0];
    }

    @Override
    public byte[] serialize(String topic, Headers headers, Tick tick) {
      headers.add("written", new byte[0]);
      return new byte[0];
    }

    @Override
    public Tick deserialize(String topic, byte[] frame) {
      return null;
    }

    @Override
    public Tick deserialize(String topic, Headers headers, byte[] frame) {
      return headers.lastHeader("written") == null ? null : TICK;
    }

    @Override
    public void configure(Map<String, ?> settings, boolean isKey) {}

    @Override
    public void close() {}
  }

  /** Shaped like Confluent's RestClientException. */
  public static final class RestFailure extends Exception {
    private static final long serialVersionUID = 1;

    private final int status;

    RestFailure(int status) {
      this.status = status;
    }

    public int getStatus() {
      return status;
    }
  }
}
