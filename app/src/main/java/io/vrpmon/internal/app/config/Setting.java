package io.vrpmon.internal.app.config;

import io.vrpmon.internal.app.terminal.Durations;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * One value of the configuration, which knows where it was given so that every fault can say so. It
 * is text, a list or a section; a key that was not given is an empty section.
 *
 * @param place a file and line, or an environment variable
 * @param path its keys from the top, joined by dots
 */
record Setting(
    String place,
    String path,
    @Nullable String value,
    @Nullable List<Setting> items,
    Map<String, Setting> fields) {
  private static final Duration LONGEST = Duration.ofDays(7);

  static Setting text(String place, String path, String value) {
    return new Setting(place, path, value, null, Map.of());
  }

  static Setting section(String place, String path, Map<String, Setting> fields) {
    return new Setting(place, path, null, null, fields);
  }

  static String join(String path, String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  boolean isGiven() {
    return value != null || items != null || !fields.isEmpty();
  }

  Setting get(String key) {
    return entries().getOrDefault(key, section(place, join(path, key), Map.of()));
  }

  Map<String, Setting> entries() {
    if (value != null || items != null) {
      throw fault("must be a section of keys and values");
    }
    return fields;
  }

  /** This section, if it has no other keys than these. */
  Setting only(String... keys) {
    entries()
        .forEach(
            (key, setting) -> {
              if (!List.of(keys).contains(key)) {
                throw setting.fault("unknown key; the keys here are " + String.join(", ", keys));
              }
            });
    return this;
  }

  /** This section with some of its keys replaced. */
  Setting with(Map<String, Setting> replacements) {
    Map<String, Setting> merged = new LinkedHashMap<>(entries());
    merged.putAll(replacements);
    return section(place, path, merged);
  }

  /** Plain text counts as a list with commas, which is how the environment gives one. */
  List<Setting> list() {
    if (value != null) {
      return Stream.of(value.split(",", -1)).map(item -> text(place, path, item.strip())).toList();
    } else if (!fields.isEmpty()) {
      throw fault("must be a list");
    }
    return items == null ? List.of() : items;
  }

  String text() {
    if (value == null) {
      throw fault(isGiven() ? "must be a single value" : "is missing");
    }
    return value;
  }

  String text(String fallback) {
    return isGiven() ? text() : fallback;
  }

  /** Plain text, or a list joined by commas as Kafka reads one. */
  String joined() {
    return items == null
        ? text()
        : items.stream().map(Setting::text).collect(Collectors.joining(","));
  }

  long whole(long least, long most, long fallback) {
    if (!isGiven()) {
      return fallback;
    }
    String expected = "a whole number from " + least + " to " + most;
    long number = parsed(text -> Long.parseLong(text.replace("_", "")), expected);
    if (number < least || number > most) {
      throw notA(expected);
    }
    return number;
  }

  int count(int most, int fallback) {
    return (int) whole(1, most, fallback);
  }

  double number(double fallback) {
    return isGiven()
        ? parsed(text -> new java.math.BigDecimal(text).doubleValue(), "a number")
        : fallback;
  }

  boolean flag(boolean fallback) {
    return isGiven() ? oneOf(List.of(true, false), String::valueOf) : fallback;
  }

  Duration duration(Duration fallback) {
    return isGiven()
        ? Durations.parse(text())
            .filter(span -> span.compareTo(LONGEST) <= 0)
            .orElseThrow(() -> notA(Durations.EXAMPLES + ", and at most a week"))
        : fallback;
  }

  /** Constants are written in lower case with hyphens. */
  <E extends Enum<E>> E constant(E fallback) {
    return isGiven()
        ? oneOf(
            List.of(fallback.getDeclaringClass().getEnumConstants()),
            constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        : fallback;
  }

  <T> T oneOf(List<T> choices, Function<T, String> label) {
    return choices.stream()
        .filter(choice -> label.apply(choice).equalsIgnoreCase(text()))
        .findFirst()
        .orElseThrow(
            () -> notA("one of " + choices.stream().map(label).collect(Collectors.joining(", "))));
  }

  <T> T parsed(Function<String, T> parser, String expected) {
    try {
      return parser.apply(text());
    } catch (NumberFormatException | DateTimeException e) {
      throw notA(expected);
    }
  }

  /** Builds something from this value, and blames this value if that is refused. */
  <T> T checking(Supplier<T> build) {
    try {
      return build.get();
    } catch (InvalidInputException | ConfigException e) {
      if (e.getCause() instanceof Placed) {
        throw e;
      }
      throw fault("" + e.getMessage());
    }
  }

  InvalidInputException fault(String problem) {
    return new InvalidInputException(
        place + ": " + (path.isEmpty() ? "" : path + ": ") + problem, new Placed());
  }

  /** What was written, without where: text, a list or a map. It may hold secrets. */
  Object plain() {
    if (value != null) {
      return value;
    } else if (items != null) {
      return items.stream().map(Setting::plain).toList();
    }
    return fields.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, field -> field.getValue().plain()));
  }

  /** Leaves out the value, which may be a secret. */
  @Override
  public String toString() {
    return path;
  }

  private InvalidInputException notA(String expected) {
    return fault("must be " + expected + ", not '" + value + "'");
  }

  /** Marks a fault that already names its file and line, so that they are not put in twice. */
  private static final class Placed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
