package io.vrpmon.internal.model.market.calendar;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.Set;

/** An exchange's sessions. */
public interface MarketCalendar {

  /**
   * The hours of one trading day. Both ends belong to it. It may open on the evening before its
   * date.
   *
   * @param breakStart equal to {@code breakEnd} if there is no lunch break
   */
  record Session(
      LocalDate date, Instant open, Instant close, Instant breakStart, Instant breakEnd) {
    /** A session this long has next to no night before it, and no busy open or close. */
    private static final Duration ROUND_THE_CLOCK = Duration.ofHours(20);

    /** A session with no break. */
    public Session(LocalDate date, Instant open, Instant close) {
      this(date, open, close, close, close);
    }

    public boolean isTrading(Instant time) {
      return !time.isBefore(open) && !time.isAfter(close) && !isInBreak(time);
    }

    public boolean isInBreak(Instant time) {
      return time.isAfter(breakStart) && time.isBefore(breakEnd);
    }

    /** The time since the open on a clock that stands still during the break, in nanoseconds. */
    public long tradingNanos(Instant time) {
      if (!time.isAfter(breakStart)) {
        return open.until(time, ChronoUnit.NANOS);
      }
      return open.until(breakStart, ChronoUnit.NANOS)
          + Math.max(0, breakEnd.until(time, ChronoUnit.NANOS));
    }

    /** The first instant at which that clock shows this time. */
    public Instant atTradingNanos(long nanos) {
      Instant time = open.plusNanos(nanos);
      return time.isAfter(breakStart) ? time.plus(Duration.between(breakStart, breakEnd)) : time;
    }

    /** The first instant after this one at which that clock has run for whole intervals. */
    public Instant endOfInterval(Instant time, Duration interval) {
      long passed = time.isAfter(open) ? tradingNanos(time) / interval.toNanos() : 0;
      return atTradingNanos((passed + 1) * interval.toNanos());
    }

    /** Goes back by a span of which the break is no part. */
    public Instant before(Instant time, Duration span) {
      Instant plain = time.minus(span);
      if (time.isBefore(breakEnd) || !plain.isBefore(breakEnd)) {
        return plain;
      }
      return plain.minus(Duration.between(breakStart, breakEnd));
    }

    public boolean isRoundTheClock() {
      return Duration.between(open, close).compareTo(ROUND_THE_CLOCK) >= 0;
    }
  }

  ZoneId zone();

  /** Empty on weekends, holidays and closures. */
  Optional<Session> session(LocalDate date);

  /** The session's close, or the usual closing time on a date with no session. */
  Instant closingTime(LocalDate date);

  /** Whether a full session lasts for most of the day and night. */
  boolean isRoundTheClock();

  /** A warning if holidays may be missing between these dates, both included. */
  Optional<String> unknownHolidays(LocalDate from, LocalDate to);

  /** The days of the week on which it usually trades. */
  Set<DayOfWeek> tradingDays();

  /** The sessions in a usual year, as known on a date. Variances are annualised with it. */
  int sessionsPerYear(LocalDate date);

  /**
   * Where a trading date starts: at local midnight, or at the open if that is earlier. If one
   * session closes as the next opens, that instant belongs to the one that closes.
   */
  default Instant startOf(LocalDate date) {
    Instant midnight = date.atStartOfDay(zone()).toInstant();
    Instant start = session(date).map(Session::open).filter(midnight::isAfter).orElse(midnight);
    return session(date.minusDays(1))
        .map(before -> before.close().plusNanos(1))
        .filter(start::isBefore)
        .orElse(start);
  }

  /** The trading date in which an instant lies. It need not have a session. */
  default LocalDate dateAt(Instant time) {
    LocalDate date = LocalDate.ofInstant(time, zone()).plusDays(1);
    while (time.isBefore(startOf(date))) {
      date = date.minusDays(1);
    }
    return date;
  }
}
