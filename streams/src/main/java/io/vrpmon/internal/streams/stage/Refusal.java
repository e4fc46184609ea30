package io.vrpmon.internal.streams.stage;

import io.vrpmon.schemas.RejectReason;
import org.jspecify.annotations.Nullable;

/**
 * Why an input is not used.
 *
 * @param symbol null if the record could not be read that far
 */
public record Refusal(@Nullable String symbol, RejectReason reason, @Nullable String fault) {
  public static Refusal unknown(String symbol) {
    return new Refusal(
        symbol, RejectReason.NOT_CONFIGURED, "the configuration has no symbol " + symbol);
  }
}
