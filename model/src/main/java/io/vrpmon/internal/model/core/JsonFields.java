package io.vrpmon.internal.model.core;

import java.time.temporal.Temporal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of a JSON object, in their order. JSON has no NaN or infinity, so those are null. */
public final class JsonFields {
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** Dates and times become ISO text, and nested fields their map. */
  public JsonFields put(String name, @Nullable Object value) {
    if (value instanceof JsonFields nested) {
      fields.put(name, nested.fields);
    } else if (value instanceof Temporal) {
      fields.put(name, value.toString());
    } else {
      fields.put(name, value instanceof Double number && !Double.isFinite(number) ? null : value);
    }
    return this;
  }

  public JsonFields putAll(Map<String, ?> values) {
    values.forEach(this::put);
    return this;
  }

  /** Puts a list with an object for each item. */
  public <T> JsonFields putEach(String name, List<T> items, Function<T, JsonFields> object) {
    return put(name, items.stream().map(item -> object.apply(item).fields).toList());
  }

  public Map<String, @Nullable Object> map() {
    return fields;
  }
}
