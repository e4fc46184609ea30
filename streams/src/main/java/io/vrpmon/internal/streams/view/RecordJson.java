package io.vrpmon.internal.streams.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * Avro records as the JSON that people expect: no union wrappers, ISO dates and times, bytes in
 * Base64, and null for a number that is not finite.
 */
public final class RecordJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private RecordJson() {}

  public static ObjectNode of(IndexedRecord record) {
    ObjectNode json = NODES.objectNode();
    for (Schema.Field field : record.getSchema().getFields()) {
      json.set(field.name(), value(field.schema(), record.get(field.pos())));
    }
    return json;
  }

  public static JsonNode field(IndexedRecord record, String name) {
    Schema.Field field = record.getSchema().getField(name);
    return value(field.schema(), record.get(field.pos()));
  }

  private static JsonNode value(Schema schema, @Nullable Object value) {
    if (value == null) {
      return NullNode.getInstance();
    }
    if (value instanceof IndexedRecord record) {
      return of(record);
    }
    if (value instanceof Collection<?> items) {
      Schema item = branch(schema, Schema.Type.ARRAY).getElementType();
      return NODES.arrayNode().addAll(items.stream().map(each -> value(item, each)).toList());
    }
    if (value instanceof Map<?, ?> entries) {
      Schema entry = branch(schema, Schema.Type.MAP).getValueType();
      var sorted = new TreeMap<String, JsonNode>();
      entries.forEach((key, each) -> sorted.put(String.valueOf(key), value(entry, each)));
      return NODES.objectNode().setAll(sorted);
    }
    return scalar(schema, value);
  }

  private static JsonNode scalar(Schema schema, Object value) {
    if (value instanceof Integer whole) {
      return whole(branch(schema, Schema.Type.INT).getLogicalType(), whole);
    }
    if (value instanceof Long whole) {
      return whole(branch(schema, Schema.Type.LONG).getLogicalType(), whole);
    }
    if (value instanceof Number real) {
      return Double.isFinite(real.doubleValue())
          ? NODES.numberNode(real.doubleValue())
          : NODES.nullNode();
    }
    if (value instanceof ByteBuffer buffer) {
      return NODES.textNode(
          UTF_8.decode(Base64.getEncoder().encode(buffer.duplicate())).toString());
    }
    return value instanceof Boolean flag
        ? NODES.booleanNode(flag)
        : NODES.textNode(value.toString());
  }

  private static JsonNode whole(@Nullable LogicalType meaning, long value) {
    return switch (meaning == null ? "" : meaning.getName()) {
      case "date" -> NODES.textNode(LocalDate.ofEpochDay(value).toString());
      case "timestamp-millis" -> NODES.textNode(Instant.ofEpochMilli(value).toString());
      case "timestamp-micros" ->
          NODES.textNode(Instant.EPOCH.plus(value, ChronoUnit.MICROS).toString());
      default -> NODES.numberNode(value);
    };
  }

  private static Schema branch(Schema schema, Schema.Type type) {
    return schema.isUnion()
        ? schema.getTypes().stream()
            .filter(each -> each.getType() == type)
            .findFirst()
            .orElseThrow()
        : schema;
  }
}
