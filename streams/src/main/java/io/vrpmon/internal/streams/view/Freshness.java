package io.vrpmon.internal.streams.view;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Whether a model's latest figures can be taken as the market's present state. */
public enum Freshness {
  /** A nowcast, and the next is not overdue. */
  LIVE,
  /** A recent session's final figures. */
  CLOSED,
  /** Figures are arriving, but for another time than now: a replay, a simulation or a backlog. */
  OFF_CLOCK,
  /** The next figures are overdue. */
  STALE;

  /**
   * Final figures stay fresh over a four-day weekend, such as Easter at Eurex, and the session
   * after it.
   */
  private static final Duration MAX_CLOSURE = Duration.ofHours(5 * 24 + 2);

  private static final Duration SHORTEST_PATIENCE = Duration.ofMinutes(1);
  private static final int MISSED_NOWCASTS = 3;

  /**
   * Judges the latest figures.
   *
   * @param time their event time
   * @param arrival when they came, or null if before this process began to watch
   * @param interval the expected time from one nowcast to the next
   */
  static Freshness of(
      boolean isFinal, Instant time, @Nullable Instant arrival, Duration interval, Instant now) {
    Duration patience =
        Collections.max(List.of(SHORTEST_PATIENCE, interval.multipliedBy(MISSED_NOWCASTS)));
    if (time.isAfter(now.minus(isFinal ? MAX_CLOSURE : patience))
        && time.isBefore(now.plus(SHORTEST_PATIENCE))) {
      return isFinal ? CLOSED : LIVE;
    }
    return arrival != null && arrival.isAfter(now.minus(SHORTEST_PATIENCE)) ? OFF_CLOCK : STALE;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
