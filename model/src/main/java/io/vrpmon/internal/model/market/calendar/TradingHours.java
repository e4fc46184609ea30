package io.vrpmon.internal.model.market.calendar;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar.Session;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A day's hours on the local clock, in seconds from the midnight that starts the session's date. A
 * session is dated by its close, so one that opens on the evening before has a negative open.
 *
 * @param breakStart equal to {@code breakEnd} and {@code close} if there is no break
 */
record TradingHours(int open, int breakStart, int breakEnd, int close) {
  private static final int DAY = 86_400;
  private static final Pattern SPAN = Pattern.compile("(\\d?\\d:\\d\\d)-(\\d?\\d:\\d\\d)");
  private static final Pattern TIME = Pattern.compile("([01]?\\d|2[0-3]):[0-5]\\d|24:00");

  /** Reads one span such as {@code 17:00-16:00}, or two with a lunch break between them. */
  static TradingHours parse(List<String> spans) {
    if (spans.isEmpty() || spans.size() > 2) {
      throw new InvalidInputException(
          "give hours like 09:30-16:00, or with a break like 09:00-11:30 12:30-15:30");
    }
    int[] times = new int[2 * spans.size()];
    for (int i = 0; i < spans.size(); i++) {
      Matcher span = SPAN.matcher(spans.get(i));
      if (!span.matches()) {
        throw new InvalidInputException("'" + spans.get(i) + "' is not hours like 09:30-16:00");
      }
      times[2 * i] = time(span.group(1)).toSecondOfDay();
      times[2 * i + 1] = time(span.group(2)).toSecondOfDay();
    }
    return of(times);
  }

  /** The open and close, or the open, the break's two ends and the close, as seconds of the day. */
  static TradingHours of(int... clockTimes) {
    int[] times = clockTimes.clone();
    int last = times.length - 1;
    times[last] = times[last] == 0 ? DAY : times[last];
    for (int i = last - 1; i >= 0; i--) {
      while (times[i] >= times[i + 1]) {
        times[i] -= DAY;
      }
    }
    if (times[last] - times[0] > DAY) {
      throw new InvalidInputException(
          "a session's times must be in order and span at most 24 hours");
    }
    return new TradingHours(times[0], times[1], times[Math.min(2, last)], times[last]);
  }

  /** Reads {@code 09:30}, {@code 9:30} or {@code 24:00}, which is midnight. */
  static LocalTime time(String text) {
    if (!TIME.matcher(text).matches()) {
      throw new InvalidInputException("'" + text + "' is not a time like 09:30");
    }
    String[] parts = text.split(":", -1);
    return LocalTime.of(Integer.parseInt(parts[0]) % 24, Integer.parseInt(parts[1]));
  }

  /** Whether a session could close at this time on its date. */
  boolean includes(LocalTime time) {
    return time.toSecondOfDay() > open && time.toSecondOfDay() <= close;
  }

  /**
   * The same hours cut short at a time on the session's date. A close at lunch ends the morning.
   */
  TradingHours closingAt(LocalTime time) {
    int early = time.toSecondOfDay();
    if (early > breakEnd) {
      return new TradingHours(open, breakStart, breakEnd, early);
    }
    int end = Math.min(early, breakStart);
    return new TradingHours(open, end, end, end);
  }

  Session on(LocalDate date, ZoneId zone) {
    Instant end = closeOn(date, zone);
    return breakStart == close
        ? new Session(date, at(date, open, zone), end)
        : new Session(
            date, at(date, open, zone), end, at(date, breakStart, zone), at(date, breakEnd, zone));
  }

  Instant closeOn(LocalDate date, ZoneId zone) {
    return at(date, close, zone);
  }

  @Override
  public String toString() {
    return clock(open) + "-" + clock(close);
  }

  private static Instant at(LocalDate date, int seconds, ZoneId zone) {
    return date.atStartOfDay().plusSeconds(seconds).atZone(zone).toInstant();
  }

  private static LocalTime clock(int seconds) {
    return LocalTime.ofSecondOfDay(Math.floorMod(seconds, DAY));
  }
}
