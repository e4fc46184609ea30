package io.vrpmon.schemas;

import static io.vrpmon.schemas.RegistryConnection.failure;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.vrpmon.schemas.JsonRequests.Reply;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;

/** The calls of Confluent's REST API that a serde needs. */
final class RegistryClient {
  /** The API's own codes for a missing subject, version and schema. A proxy's 404 has none. */
  private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

  private static final int MAX_REFERENCES = 100;

  /** A subject outside the default context is written {@code :.context:subject}. */
  private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");

  private final RegistryConnection registry;
  private final boolean autoRegister;

  RegistryClient(RegistrySettings settings) {
    registry = new RegistryConnection(settings);
    autoRegister = settings.autoRegister();
  }

  /** The schema's number under the topic's subject, registered first if the settings allow. */
  int idOf(String topic, Schema schema) {
    Reply reply =
        registry.call(
            (autoRegister ? "register" : "look up") + " the schema of " + subject(topic),
            "/subjects/" + encode(subject(topic)) + (autoRegister ? "/versions" : ""),
            JsonNodeFactory.instance.objectNode().put("schema", schema.toString()).toString());
    if (reply.status() != 200 || !reply.body().path("id").isInt()) {
      throw failure(reply);
    }
    return reply.body().get("id").intValue();
  }

  /**
   * The schema that a record on this topic names, with the types that it refers to.
   *
   * @throws SerializationException if the fault is the record's
   */
  Schema schemaOf(String topic, SchemaId id) {
    String name = "schema id " + id;
    JsonNode found;
    if (id.guid() != null) {
      found = fetch(topic, name, "/schemas/guids/" + id);
    } else {
      // Given the subject, a registry also searches the other contexts that have it. Some then
      // search that subject alone, though a producer may have registered under another.
      String path = "/schemas/ids/" + id;
      Reply reply = get(name, path + "?subject=" + encode(subject(topic)));
      found = hasSchema(reply) ? reply.body() : fetch(topic, name, path);
    }
    try {
      var parser = new Schema.Parser().setValidateDefaults(false);
      return parse(topic, found, "", parser, new HashSet<>());
    } catch (AvroRuntimeException | NullPointerException e) {
      // Avro's parser reports a reference to an undefined name by NullPointerException.
      throw new SerializationException("schema " + id + " is not a valid Avro schema", e);
    }
  }

  /**
   * Parses the schemas that this one refers to, each once, and then the schema itself. A reference
   * that names no context is in that of the schema that makes it.
   */
  private Schema parse(
      String topic, JsonNode found, String askedAs, Schema.Parser parser, Set<String> seen) {
    Matcher context = CONTEXT.matcher(found.path("subject").asText(askedAs));
    String inherited = context.lookingAt() ? context.group() : "";
    for (JsonNode reference : found.path("references")) {
      String named = reference.path("subject").asText();
      String subject = CONTEXT.matcher(named).lookingAt() ? named : inherited + named;
      int version = reference.path("version").asInt();
      String path = "/subjects/" + encode(subject) + "/versions/" + version + "?deleted=true";
      if (seen.add(path)) {
        if (seen.size() > MAX_REFERENCES) {
          throw new SerializationException("a schema has over " + MAX_REFERENCES + " references");
        }
        String name = "referenced schema " + subject + ", version " + version;
        parse(topic, fetch(topic, name, path), subject, parser, seen);
      }
    }
    return parser.parse(found.get("schema").textValue());
  }

  /**
   * Tells a schema that is not to be had, which is the record's fault, from a registry that fails.
   * The status alone cannot: under access control Redpanda answers 403 for an id that does not
   * exist, and a registry without GUIDs answers a bare 404 for any. So after such a refusal, the
   * record is blamed only if the registry does serve the topic's own subject.
   */
  private JsonNode fetch(String topic, String name, String path) {
    Reply reply = get(name, path);
    if (isRefusal(reply)) {
      String own = "/subjects/" + encode(subject(topic)) + "/versions/latest";
      Reply control = get("the schema of " + subject(topic), own);
      if (!hasSchema(control) && !isNotFound(control)) {
        throw failure(control);
      }
      // The login's rights may have come back between the two requests.
      reply = get(name, path);
    }
    if (hasSchema(reply)) {
      return reply.body();
    } else if (isNotFound(reply)) {
      throw new SerializationException("unknown " + name);
    } else if (isRefusal(reply)) {
      throw new SerializationException(
          "unknown %s, or one that this login may not read (HTTP %s)"
              .formatted(name, reply.status()));
    }
    throw failure(reply);
  }

  private Reply get(String name, String path) {
    return registry.call("fetch " + name, path, null);
  }

  private static boolean hasSchema(Reply reply) {
    return reply.status() == 200 && reply.body().path("schema").isTextual();
  }

  private static boolean isNotFound(Reply reply) {
    return NOT_FOUND.contains(reply.body().path("error_code").asInt());
  }

  /** Whether the request was turned down with no word on whether the schema exists. */
  private static boolean isRefusal(Reply reply) {
    return reply.status() >= 400 && reply.status() != 401 && !isNotFound(reply);
  }

  private static String subject(String topic) {
    return topic + "-value";
  }

  private static String encode(String subject) {
    return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
