package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.model.market.calendar.MarketCalendar.Session;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The first and last time of each session's date, which show how a file sits in the sessions. */
final class DaySpans {
  /** Zones differ by multiples of this, and by twice as much at the least. */
  private static final Duration ZONE_STEP = Duration.ofMinutes(30);

  private static final Duration MIN_SLACK = Duration.ofMinutes(15);

  /** The times of one date, as distances from the session's open and close. */
  private record Span(Duration sinceOpen, Duration sinceClose) {}

  /**
   * Days whose times fill a session's length, but at other hours.
   *
   * @param lead how far the file's clock is ahead on the first of them
   * @param share of the file's days
   */
  record Shift(Session first, Duration lead, double share) {}

  private final SortedMap<Session, Instant[]> extents =
      new TreeMap<>(Comparator.comparing(Session::date));

  /** Those of the last time, which the next nearly always shares. */
  private LocalDate lastDate = LocalDate.MIN;

  private Instant[] lastExtent = {};

  void add(Session session, Instant time) {
    if (!session.date().equals(lastDate)) {
      lastDate = session.date();
      lastExtent = extents.computeIfAbsent(session, fresh -> new Instant[] {time, time});
    }
    Instant[] extent = lastExtent;
    extent[0] = time.isBefore(extent[0]) ? time : extent[0];
    extent[1] = time.isAfter(extent[1]) ? time : extent[1];
  }

  /** Whether most days run from the open to one step before the close, as bars' starts do. */
  boolean stopOneStepShort(Duration step) {
    return most(span -> span.sinceOpen().isZero() && span.sinceClose().plus(step).isZero());
  }

  boolean endAtTheClose() {
    return most(span -> span.sinceClose().isZero());
  }

  /** Empty if no day looks shifted. The step is that of bars, or zero. */
  Optional<Shift> shift(Duration step) {
    Duration slack = Collections.max(List.of(MIN_SLACK, Collections.min(List.of(step, ZONE_STEP))));
    List<Session> shifted =
        extents.keySet().stream().filter(session -> !lead(span(session), slack).isZero()).toList();
    return shifted.stream()
        .findFirst()
        .map(
            first ->
                new Shift(
                    first, lead(span(first), slack), (double) shifted.size() / extents.size()));
  }

  private static Duration lead(Span span, Duration slack) {
    double middle = (double) span.sinceOpen().plus(span.sinceClose()).toSeconds() / 2;
    // Half-hourly bars leave the nearest step in doubt, and whole hours are the likelier.
    Duration lead =
        ZONE_STEP.multipliedBy((long) Math.rint(middle / (double) ZONE_STEP.toSeconds()));
    boolean fits =
        span.sinceOpen().minus(lead).abs().compareTo(slack) <= 0
            && span.sinceClose().minus(lead).abs().compareTo(slack) <= 0;
    return fits && lead.abs().compareTo(ZONE_STEP) > 0 ? lead : Duration.ZERO;
  }

  private boolean most(Predicate<Span> test) {
    return 2 * extents.keySet().stream().map(this::span).filter(test).count() > extents.size();
  }

  private Span span(Session session) {
    Instant[] extent = Objects.requireNonNull(extents.get(session));
    return new Span(
        Duration.between(session.open(), extent[0]), Duration.between(session.close(), extent[1]));
  }
}
