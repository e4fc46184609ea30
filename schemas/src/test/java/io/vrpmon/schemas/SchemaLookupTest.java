package io.vrpmon.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vrpmon.schemas.StubRegistry.Answer;
import java.io.IOException;
import java.util.HexFormat;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a record's schema is found: by GUID, in a context, through references, or not at all. */
class SchemaLookupTest {
  private static final String GUID = "cc0e0e0e-53c1-4a1a-8f1a-000000000001";
  private static final String BY_GUID = "01cc0e0e0e53c14a1a8f1a000000000001";
  private static final String BY_NUMBER = "0000000007";

  /** The Avro encoding of the int 21. */
  private static final String DATA = "2a";

  private static final Answer PLAIN = answer(record("Plain", "\"int\""));
  private static final String OWN_SUBJECT = "/subjects/t-value/versions/latest";
  private static final Answer FORBIDDEN =
      new Answer(403, "{\"error_code\":403,\"message\":\"Forbidden (missing required ACLs)\"}");

  private final StubRegistry registry;
  private final Deserializer<GenericRecord> reader;

  SchemaLookupTest() throws IOException {
    registry = new StubRegistry().answering(Answer.NO_SCHEMA);
    reader = AvroSerdes.generic(registry.settings());
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @ParameterizedTest
  @CsvSource({
    BY_GUID + ", " + DATA,
    BY_NUMBER + ", " + DATA,
    ", " + BY_GUID + DATA,
    ", " + BY_NUMBER + DATA
  })
  void theIdOrGuidMayBeInTheHeaderOrBeforeTheData(String header, String value) {
    registry.serving("/schemas/guids/" + GUID, PLAIN).serving("/schemas/ids/7", PLAIN);
    var headers = new RecordHeaders().add(SchemaId.HEADER, header == null ? null : bytes(header));

    assertThat(reader.deserialize("t", headers, bytes(value)).get("x")).isEqualTo(21);
  }

  @Test
  void aDamagedHeaderIsABadRecord() {
    var headers = new RecordHeaders().add(SchemaId.HEADER, bytes("0102"));

    assertThatThrownBy(() -> reader.deserialize("t", headers, bytes(DATA)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining(SchemaId.HEADER);
  }

  @Test
  void oneNumberMayMeanADifferentSchemaOnEachTopic() {
    registry
        .serving("/schemas/ids/7?subject=t-value", PLAIN)
        .serving("/schemas/ids/7?subject=u-value", answer(record("Other", "\"long\"")));

    assertThat(read("t").get("x")).isEqualTo(21);
    assertThat(read("u").get("x")).isEqualTo(21L);
  }

  @Test
  void referencesAreFollowedOnceEachInTheContextOfTheSchemaThatMakesThem() {
    registry
        .serving(
            "/schemas/ids/7?subject=t-value",
            answer(record("Top", "\"Middle\"", "middle", ":.:leaf").put("subject", ":.eu:t-value")))
        .serving(
            "/subjects/%3A.eu%3Amiddle/versions/1?deleted=true",
            answer(record("Middle", "\"Leaf\"", ":.:leaf")))
        .serving(
            "/subjects/%3A.%3Aleaf/versions/1?deleted=true", answer(record("Leaf", "\"int\"")));

    assertThat(read("t")).hasToString("{\"x\": {\"x\": {\"x\": 21}}}");
    assertThat(registry.requests).hasSize(3);
  }

  @Test
  void aMissingOrCircularReferenceIsABadRecord() {
    registry.serving("/schemas/ids/7", answer(record("Top", "\"Leaf\"", "leaf")));
    assertThatThrownBy(() -> read("t"))
        .isInstanceOf(SerializationException.class)
        .hasMessage("unknown referenced schema leaf, version 1");

    registry.serving(
        "/subjects/leaf/versions/1?deleted=true", answer(record("Leaf", "\"Top\"", "leaf")));
    assertThatThrownBy(() -> read("t")).isInstanceOf(SerializationException.class);
  }

  @Test
  void aForbiddenIdIsABadRecordIfTheTopicsOwnSubjectMayBeRead() {
    registry.answering(FORBIDDEN).serving(OWN_SUBJECT, PLAIN);

    assertThatThrownBy(() -> read("t"))
        .isInstanceOf(SerializationException.class)
        .hasMessage("unknown schema id 7, or one that this login may not read (HTTP 403)");
  }

  @Test
  void aLoginThatHasLostItsRightsCondemnsNoRecord() {
    registry.answering(FORBIDDEN);

    assertThatThrownBy(() -> read("t"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContainingAll("t-value", "rights");
  }

  @Test
  void rightsThatComeBackInTheMeantimeSaveTheRecord() {
    registry.answering(FORBIDDEN, FORBIDDEN, PLAIN);

    assertThat(read("t").get("x")).isEqualTo(21);
  }

  @Test
  void aGuidIsABadRecordWhereTheRegistryKnowsNoGuids() {
    registry.answering(new Answer(404, "no such route")).serving(OWN_SUBJECT, PLAIN);

    assertThatThrownBy(() -> reader.deserialize("t", bytes(BY_GUID + DATA)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining(GUID);
  }

  private GenericRecord read(String topic) {
    return reader.deserialize(topic, bytes(BY_NUMBER + DATA));
  }

  /** The registry's JSON for a record with one field, which refers to version 1 of each subject. */
  private static ObjectNode record(String name, String fieldType, String... subjects) {
    String schema =
        "{\"type\":\"record\",\"name\":\"%s\",\"fields\":[{\"name\":\"x\",\"type\":%s}]}"
            .formatted(name, fieldType);
    ObjectNode found = JsonNodeFactory.instance.objectNode().put("schema", schema);
    for (String subject : subjects) {
      found.withArray("references").addObject().put("subject", subject).put("version", 1);
    }
    return found;
  }

  private static Answer answer(ObjectNode found) {
    return new Answer(200, found.toString());
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }
}
