package io.vrpmon.internal.model.market.rules;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.Locale;
import java.util.stream.Stream;

/** How much an alert matters, from least to most. */
public enum Severity {
  INFO,
  WARNING,
  CRITICAL;

  /** The name in outputs and configuration. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Severity named(String label) {
    return Stream.of(values())
        .filter(severity -> severity.label().equalsIgnoreCase(label))
        .findAny()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "a severity is info, warning or critical, not '" + label + "'"));
  }
}
