package io.vrpmon.internal.streams.intake;

import java.time.Duration;
import java.util.Locale;

/** A partition that has records, of which the service has read none for a while. */
public record Blockage(String topic, int partition, long offset, Cause cause, Duration age) {
  /** Why nothing is read. */
  public enum Cause {
    /** A producer has neither committed nor aborted, which hides every later record as well. */
    OPEN_TRANSACTION,
    /** The record could be read, but no instance has got to it. */
    UNREAD;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  String describe() {
    return "%s partition %s has been blocked at offset %s for %s s: %s"
        .formatted(
            topic,
            partition,
            offset,
            age.toSeconds(),
            cause == Cause.OPEN_TRANSACTION
                ? "a producer's transaction is open there, and the symbols fed on it wait"
                : "no instance has read it; see whether one is restoring, waiting for the registry, or short of CPU");
  }
}
