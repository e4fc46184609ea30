package io.vrpmon.internal.model.market.options;

import java.util.Optional;
import java.util.function.Function;

/** A value with its verdict. The value exists only when the verdict allows one. */
public record CheckedValue<T>(Optional<T> value, Quality quality) {
  public CheckedValue {
    if (value.isPresent() != quality.hasValue()) {
      throw new IllegalArgumentException(
          "a figure has a value exactly when its quality allows one");
    }
  }

  static <T> CheckedValue<T> good(T value) {
    return new CheckedValue<>(Optional.of(value), Quality.OK);
  }

  static <T> CheckedValue<T> extrapolated(T value) {
    return new CheckedValue<>(Optional.of(value), Quality.EXTRAPOLATED);
  }

  static <T> CheckedValue<T> bad(Quality reason) {
    return new CheckedValue<>(Optional.empty(), reason);
  }

  /** The next step of a calculation, or this step's reason for stopping. */
  <R> CheckedValue<R> then(Function<T, CheckedValue<R>> step) {
    return value.map(step).orElseGet(() -> bad(quality));
  }
}
