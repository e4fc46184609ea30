package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar.Session;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one pass over an intraday file shows: its span, its order, and how it sits in the sessions.
 */
final class PrintSurvey {
  private static final int MAX_STEPS = 1000;
  private static final double MIN_REGULAR_SHARE = 0.8;

  private final MarketCalendar calendar;
  private final Map<Duration, int[]> steps = new HashMap<>();
  private final DaySpans days = new DaySpans();
  private Instant first = Instant.MAX;
  private Instant last = Instant.MIN;
  private @Nullable Instant previous;
  private Instant dayStart = Instant.MAX;
  private Instant dayEnd = Instant.MIN;
  private @Nullable Session session;
  private Duration soonestAfterOpen = Duration.ofDays(1);

  /** The time in the current session that is as soon after its open. */
  private Instant soonest = Instant.MIN;

  private long count;
  private long rises;
  private long falls;
  private long inSession;
  private long atOpen;
  private long atClose;

  /** Whether a row lies where one session closes as the next opens, which shows neither edge. */
  private boolean seamless;

  PrintSurvey(MarketCalendar calendar) {
    this.calendar = calendar;
  }

  void add(Instant time) {
    count++;
    first = time.isBefore(first) ? time : first;
    last = time.isAfter(last) ? time : last;
    if (previous != null && !time.equals(previous)) {
      rises += time.isAfter(previous) ? 1 : 0;
      falls += time.isBefore(previous) ? 1 : 0;
      if (steps.size() < MAX_STEPS) {
        long seconds = time.getEpochSecond() - previous.getEpochSecond();
        steps
            .computeIfAbsent(
                Duration.ofSeconds(seconds, time.getNano() - previous.getNano()).abs(),
                first -> new int[1])[0]++;
      }
    }
    previous = time;
    Session hours = sessionOn(time);
    if (hours != null) {
      days.add(hours, time);
    }
    if (hours != null && !time.isBefore(hours.open()) && !time.isAfter(hours.close())) {
      inSession++;
      atOpen += time.equals(hours.open()) ? 1 : 0;
      atClose += time.equals(hours.close()) ? 1 : 0;
      seamless |= time.equals(hours.close()) && isNextOpen(hours);
      if (time.isBefore(soonest)) {
        soonest = time;
        soonestAfterOpen = Duration.between(hours.open(), time);
      }
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  Instant first() {
    return first;
  }

  Instant last() {
    return last;
  }

  boolean isAscending() {
    return falls == 0;
  }

  boolean isMostlyDescending() {
    return falls > rises;
  }

  double shareInSession() {
    return (double) inSession / (double) count;
  }

  DaySpans days() {
    return days;
  }

  /** Whether nearly all rows are one step of a minute or more apart. */
  boolean isRegular() {
    Duration step = barLength();
    return step.toMinutes() >= 1
        && steps.getOrDefault(step, new int[1])[0] >= MIN_REGULAR_SHARE * (double) count;
  }

  /** The commonest step between bars; of equals, the shortest. */
  Duration barLength() {
    return steps.entrySet().stream()
        .max(
            Comparator.comparingInt((Map.Entry<Duration, int[]> step) -> step.getValue()[0])
                .thenComparing(Map.Entry.comparingByKey(Comparator.reverseOrder())))
        .map(Map.Entry::getKey)
        .orElse(Duration.ZERO);
  }

  /** How long after its time a bar ends, if the way the times meet the session's edges shows it. */
  Optional<Duration> barLag() {
    Duration length = barLength();
    if (length.isZero()) {
      return Optional.of(length);
    }
    long phase = soonestAfterOpen.toNanos() % length.toNanos();
    if (phase > 0) {
      // Some vendors stamp a bar with its last minute, as 09:34 for the bar from 09:30 to 09:35.
      Duration rest = length.minusNanos(phase);
      return rest.compareTo(Duration.ofMinutes(1)) <= 0 ? Optional.of(rest) : Optional.empty();
    }
    if (seamless) {
      boolean starts = isEdge(first) && isEdge(last.plus(length));
      boolean ends = isEdge(first.minus(length)) && isEdge(last);
      return starts == ends ? Optional.empty() : Optional.of(starts ? length : Duration.ZERO);
    }
    if (atOpen > 2 * atClose) {
      return Optional.of(length);
    }
    return atClose > 2 * atOpen || soonestAfterOpen.equals(length)
        ? Optional.of(Duration.ZERO)
        : Optional.empty();
  }

  private boolean isNextOpen(Session hours) {
    return calendar
        .session(hours.date().plusDays(1))
        .filter(next -> next.open().equals(hours.close()))
        .isPresent();
  }

  private boolean isEdge(Instant time) {
    return calendar
        .session(calendar.dateAt(time))
        .filter(hours -> time.equals(hours.open()) || time.equals(hours.close()))
        .isPresent();
  }

  private @Nullable Session sessionOn(Instant time) {
    if (time.isBefore(dayStart) || !time.isBefore(dayEnd)) {
      LocalDate date = calendar.dateAt(time);
      dayStart = calendar.startOf(date);
      dayEnd = calendar.startOf(date.plusDays(1));
      session = calendar.session(date).orElse(null);
      soonest = session == null ? Instant.MIN : session.open().plus(soonestAfterOpen);
    }
    return session;
  }
}
