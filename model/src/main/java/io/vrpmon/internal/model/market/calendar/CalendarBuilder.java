package io.vrpmon.internal.model.market.calendar;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the parts of a calendar, mostly from the lines of a file as docs/calendars.md has them.
 */
final class CalendarBuilder {
  /**
   * A line that sets some dates apart. A later line wins over an earlier one, except that an early
   * close opens no closed day.
   *
   * @param earlyClose null unless the line is {@code early}
   */
  record SpecialDays(DateRule dates, boolean closed, @Nullable LocalTime earlyClose) {}

  final NavigableMap<LocalDate, TradingHours> hoursFrom = new TreeMap<>();
  final Set<DayOfWeek> days = EnumSet.copyOf(ExchangeCalendar.MONDAY_TO_FRIDAY);
  final List<SpecialDays> specialDays = new ArrayList<>();
  final String name;
  @Nullable ZoneId zone;
  int firstKnownYear = Integer.MIN_VALUE;
  int lastKnownYear = Integer.MAX_VALUE;

  /** Zero if it is to be counted. */
  int sessionsPerYear;

  CalendarBuilder(String name) {
    this.name = name;
  }

  CalendarBuilder copy() {
    return new CalendarBuilder(name).add(this);
  }

  /** Reads a calendar file. A fault names its line. */
  CalendarBuilder read(String text) {
    List<String> lines = text.lines().toList();
    boolean first = true;
    for (int number = 1; number <= lines.size(); number++) {
      // A spreadsheet leaves commas or semicolons between cells, and a pasted list may have them
      // too.
      String line =
          lines.get(number - 1).replaceFirst("#.*", "").replaceAll("[,;\\h]+", " ").strip();
      if (!line.isEmpty()) {
        try {
          readLine(List.of(line.split(" ", -1)), first);
        } catch (InvalidInputException | DateTimeException e) {
          throw new InvalidInputException(name + ":" + number + ": " + e.getMessage(), e);
        }
        first = false;
      }
    }
    return this;
  }

  private void readLine(List<String> line, boolean first) {
    List<String> words = line.stream().skip(1).map(word -> word.toLowerCase(Locale.ROOT)).toList();
    switch (line.get(0).toLowerCase(Locale.ROOT)) {
      case "extends" -> {
        if (!first) {
          throw new InvalidInputException("extends must be the first line");
        }
        add(ExchangeCalendar.builtIn(only(line)).parts());
      }
      case "zone" -> zone = ZoneId.of(only(line));
      case "hours" -> readHours(words);
      case "days" -> {
        sessionsPerYear = 0;
        days.clear();
        words.forEach(word -> days.add(DateRule.weekday(word)));
      }
      case "sessions" -> readSessions(only(line));
      case "known" -> readKnownYears(only(line));
      case "closed" -> specialDays.add(new SpecialDays(DateRule.parse(words), true, null));
      case "open" -> specialDays.add(new SpecialDays(DateRule.parse(words), false, null));
      case "early" -> readEarlyClose(words);
      default ->
          throw new InvalidInputException(
              "a line starts with extends, zone, hours, days, sessions, known, closed, open or early");
    }
  }

  /** Hours with no date replace all earlier ones. */
  private void readHours(List<String> words) {
    int from = words.indexOf("from");
    if (from < 0) {
      hoursFrom.clear();
      hoursFrom.put(LocalDate.MIN, TradingHours.parse(words));
    } else {
      LocalDate date = LocalDate.parse(only(words.subList(from, words.size())));
      hoursFrom.put(date, TradingHours.parse(words.subList(0, from)));
    }
  }

  private void readEarlyClose(List<String> words) {
    LocalTime close = TradingHours.time(words.isEmpty() ? "" : words.get(0));
    if (hoursFrom.values().stream().noneMatch(hours -> hours.includes(close))) {
      throw new InvalidInputException(
          "the close at " + close + " is outside the hours given above");
    }
    specialDays.add(new SpecialDays(DateRule.parse(words.subList(1, words.size())), false, close));
  }

  private void readSessions(String count) {
    if (!count.matches("\\d{1,4}")) {
      throw new InvalidInputException("'" + count + "' is not a number of sessions like 245");
    }
    sessionsPerYear =
        Checks.between(
            Integer.parseInt(count),
            Units.MIN_SESSIONS_PER_YEAR,
            Units.MAX_SESSIONS_PER_YEAR,
            "sessions a year");
  }

  private void readKnownYears(String years) {
    if (!years.matches("\\d{4}-\\d{4}")) {
      throw new InvalidInputException("'" + years + "' is not years like 2000-2027");
    }
    firstKnownYear = Integer.parseInt(years.substring(0, 4));
    lastKnownYear = Integer.parseInt(years.substring(5));
  }

  private CalendarBuilder add(CalendarBuilder other) {
    zone = other.zone;
    hoursFrom.putAll(other.hoursFrom);
    days.clear();
    days.addAll(other.days);
    specialDays.addAll(other.specialDays);
    firstKnownYear = other.firstKnownYear;
    lastKnownYear = other.lastKnownYear;
    sessionsPerYear = other.sessionsPerYear;
    return this;
  }

  private static String only(List<String> line) {
    if (line.size() != 2) {
      throw new InvalidInputException(line.get(0) + " takes one value");
    }
    return line.get(1);
  }
}
