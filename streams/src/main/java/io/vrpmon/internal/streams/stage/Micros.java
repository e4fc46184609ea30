package io.vrpmon.internal.streams.stage;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Instants as microseconds since the epoch, which is how the topics hold them. */
public final class Micros {
  /** A time before every event, with room to subtract from it without overflow. */
  public static final long NEVER = Long.MIN_VALUE / 4;

  public static final long PER_MILLI = 1_000;
  private static final long PER_SECOND = 1_000_000;

  private Micros() {}

  public static long of(Instant time) {
    return time.getEpochSecond() * PER_SECOND + time.getNano() / 1_000;
  }

  public static long of(Duration span) {
    return span.toNanos() / 1_000;
  }

  public static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
