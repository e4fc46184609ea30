package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads an enum constant that a user wrote in lower case, with hyphens. */
public final class Choices {
  private Choices() {}

  /** The error names the choice by {@code what}. */
  public static <E extends Enum<E>> E of(E[] constants, String text, String what) {
    List<String> labels =
        Stream.of(constants)
            .map(one -> one.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = labels.indexOf(text.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InvalidInputException(
          "%s is %s, not '%s'".formatted(what, String.join(" or ", labels), text));
    }
    return constants[index];
  }
}
