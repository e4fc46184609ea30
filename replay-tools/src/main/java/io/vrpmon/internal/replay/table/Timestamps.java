package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times in the many ways that files write them. */
final class Timestamps {
  private static final int MIN_LENGTH = 5;
  private static final int MAX_LENGTH = 80;
  private static final int FIRST_YEAR = 1900;
  private static final int LAST_YEAR = 2199;

  /** Two-digit years from here on belong to the last century, as in POSIX. */
  private static final int PIVOT_YEAR = 69;

  private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final String REST = "(?<rest>(?:[ t_,].*)?)";
  private static final Pattern YEAR_FIRST =
      pattern("(?<y>\\d{4})[-/.](?<m>\\d\\d?|[a-z]{3})[-/.](?<d>\\d\\d?)" + REST);
  private static final Pattern COMPACT =
      pattern(
          "(?<y>(?:19|20)\\d\\d)(?<m>[01]\\d)(?<d>[0-3]\\d)(?:\\.0)?(?<rest>\\d{6}|(?:[ t_-].*)?)");
  private static final Pattern YEAR_LAST =
      pattern("(?<a>\\d\\d?)(?<mark>[-/.])(?<b>\\d\\d?)\\k<mark>(?<y>\\d{4}|\\d\\d)" + REST);
  private static final Pattern DAY_THEN_NAME =
      pattern(
          WEEKDAY
              + "(?<d>\\d\\d?)[-/. ]{0,2}(?<m>[a-z]{3,9})[-/., ]{0,2}(?<y>\\d{4}|\\d\\d)"
              + REST);
  private static final Pattern NAME_THEN_DAY =
      pattern(
          WEEKDAY
              + "(?<m>[a-z]{3,9})[-/. ]{1,2}(?<d>\\d\\d?)[-/, ]{1,2}(?<y>\\d{4}|\\d\\d)"
              + REST);
  private static final Pattern CLOCK =
      pattern(
          "(?:[ t_,@-]|at )*(?:(?<h>\\d\\d?):(?<m>\\d\\d)(?::(?<s>\\d\\d))?|(?<hms>\\d{6}))"
              + "(?:[.,](?<f>\\d{1,12}))? ?(?<half>[ap]m\\b)? ?(?<zone>.*)");
  private static final Pattern COUNT = pattern("\\d{5,19}([.,]\\d+)?|\\d[.,]\\d{9,}e\\+?\\d\\d?");
  private static final Map<String, String> ZONES =
      Map.of(
          "ET",
          "America/New_York",
          "EST",
          "-05:00",
          "EDT",
          "-04:00",
          "CT",
          "America/Chicago",
          "CDT",
          "-05:00",
          "CET",
          "+01:00",
          "CEST",
          "+02:00");

  private Timestamps() {}

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /**
   * Reads a date or a moment; null if the text is neither.
   *
   * @param order asked only when the text could be read day first or month first
   */
  static @Nullable Timestamp parse(String text, Supplier<DateOrder> order) {
    try {
      Timestamp stamp =
          text.length() < MIN_LENGTH || text.length() > MAX_LENGTH ? null : spelt(text, order);
      boolean credible =
          stamp != null
              && stamp.date().getYear() >= FIRST_YEAR
              && stamp.date().getYear() <= LAST_YEAR;
      return credible ? stamp : null;
    } catch (DateTimeException | ArithmeticException impossible) {
      return null;
    }
  }

  /** Whether the text is a date that cannot be taken for a number. */
  static boolean isWrittenDate(String text) {
    return !COUNT.matcher(text).matches()
        && (parse(text, () -> DateOrder.DAY_FIRST) != null
            || parse(text, () -> DateOrder.MONTH_FIRST) != null);
  }

  /** Whether the text is a time of day alone. */
  static boolean isClock(String text) {
    return text.indexOf(':') > 0 && CLOCK.matcher(text).matches();
  }

  /** The order that the text proves, as 31/01/2024 does; else null. */
  static @Nullable DateOrder evidence(String text) {
    Matcher date = YEAR_LAST.matcher(text);
    if (!date.matches() || (number(date, "a") > 12) == (number(date, "b") > 12)) {
      return null;
    }
    return number(date, "a") > 12 ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
  }

  private static @Nullable Timestamp spelt(String text, Supplier<DateOrder> order) {
    Timestamp iso = plainIso(text);
    if (iso != null) {
      return iso;
    }
    Matcher date = YEAR_LAST.matcher(text);
    if (date.matches()) {
      int a = number(date, "a");
      int b = number(date, "b");
      // Nobody writes the month first with dots.
      boolean dayFirst =
          a == b || date.group("mark").equals(".") || order.get() == DateOrder.DAY_FIRST;
      return at(LocalDate.of(year(date), dayFirst ? b : a, dayFirst ? a : b), date.group("rest"));
    }
    for (Pattern form : new Pattern[] {YEAR_FIRST, COMPACT, DAY_THEN_NAME, NAME_THEN_DAY}) {
      if (date.usePattern(form).matches()) {
        return at(
            LocalDate.of(year(date), month(date.group("m")), number(date, "d")),
            date.group("rest"));
      }
    }
    return COUNT.matcher(text).matches() ? counted(new BigDecimal(text.replace(',', '.'))) : null;
  }

  /**
   * Reads the form 2024-01-31 09:30:00.125 without regular expressions, because tick files hold
   * millions of them.
   */
  private static @Nullable Timestamp plainIso(String text) {
    String shape = "0000-00-00 00:00:00.000000000";
    int length = text.length();
    if (length < 19 || length == 20 || length > shape.length()) {
      return null;
    }
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      boolean digit = c >= '0' && c <= '9';
      if (shape.charAt(i) == '0' ? !digit : c != shape.charAt(i) && !(i == 10 && c == 'T')) {
        return null;
      }
    }
    int nanos = length > 19 ? nanos(text.substring(20)) : 0;
    return new Timestamp(
        LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)),
        LocalTime.of(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19), nanos),
        null);
  }

  private static @Nullable Timestamp at(LocalDate date, String rest) {
    if (rest.isEmpty()) {
      return new Timestamp(date, null, null);
    }
    Matcher clock = CLOCK.matcher(rest);
    if (!clock.matches()) {
      return null;
    }
    int hms =
        clock.group("hms") != null
            ? number(clock, "hms")
            : 10_000 * number(clock, "h") + 100 * number(clock, "m") + number(clock, "s");
    int hour = hms / 10_000;
    String half = clock.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    }
    int nanos = clock.group("f") == null ? 0 : nanos(clock.group("f"));
    return new Timestamp(
        date, LocalTime.of(hour, hms / 100 % 100, hms % 100, nanos), zone(clock.group("zone")));
  }

  private static @Nullable ZoneId zone(String text) {
    if (text.isEmpty()) {
      return null;
    }
    // An offset settles the zone, so a region in brackets or an abbreviation after it is ignored.
    String name = text.split("[\\[ ]", 2)[0];
    String capitals = name.toUpperCase(Locale.ROOT);
    return ZoneId.of(name.contains("/") ? name : ZONES.getOrDefault(capitals, capitals));
  }

  /** A spreadsheet's day number, or Unix time in whichever unit puts it between 1973 and 2199. */
  private static @Nullable Timestamp counted(BigDecimal count) {
    int digits = count.precision() - count.scale();
    if (digits == 5 && count.intValue() < 80_000) {
      long millis = Math.round(count.doubleValue() * 86_400_000);
      LocalDateTime local = SPREADSHEET_EPOCH.atStartOfDay().plusNanos(millis * 1_000_000);
      return new Timestamp(
          local.toLocalDate(), count.scale() > 0 ? local.toLocalTime() : null, null);
    }
    if (digits < 9 || digits > 19) {
      return null;
    }
    long nanos = count.movePointRight(9 - (digits - 9) / 3 * 3).toBigInteger().longValueExact();
    var utc = LocalDateTime.ofInstant(Instant.EPOCH.plusNanos(nanos), ZoneOffset.UTC);
    return new Timestamp(utc.toLocalDate(), utc.toLocalTime(), ZoneOffset.UTC);
  }

  private static int year(Matcher date) {
    int year = number(date, "y");
    return date.group("y").length() == 4 ? year : year + (year < PIVOT_YEAR ? 2000 : 1900);
  }

  private static Month month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Month.of(Integer.parseInt(text));
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month;
      }
    }
    throw new DateTimeException("no such month: " + text);
  }

  private static int nanos(String fraction) {
    int length = Math.min(fraction.length(), 9);
    int nanos = digits(fraction, 0, length);
    for (int i = length; i < 9; i++) {
      nanos *= 10;
    }
    return nanos;
  }

  private static int number(Matcher match, String group) {
    String text = match.group(group);
    return text == null ? 0 : Integer.parseInt(text);
  }

  private static int digits(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }
}
