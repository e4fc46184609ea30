package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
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
  private static final String REST = "(?<rest>(?:[ t_,:].*)?)";
  private static final Pattern YEAR_FIRST =
      pattern("(?<y>\\d{4})[-/.](?<m>\\d\\d?|[a-z]{3})[-/.](?<d>\\d\\d?)" + REST);

  /** As in China, Japan and Korea, with a sign or a point after each part, in any code page. */
  private static final Pattern WITH_SIGNS =
      pattern(
          "(?<y>\\d{4})SIGN ?(?<m>\\d\\d?)SIGN ?(?<d>\\d\\d?)SIGN?"
                  .replace("SIGN", "(?:\\.|\\P{ASCII}[^\\d ]{0,3})")
              + REST);

  private static final Pattern COMPACT =
      pattern(
          "(?<y>(?:19|20)\\d\\d)(?<m>[01]\\d)(?<d>[0-3]\\d)(?:\\.0)?(?<rest>\\d{4}|\\d{6}|(?:[ t_-].*)?)");
  private static final Pattern YEAR_LAST =
      pattern("(?<a>\\d\\d?)(?<mark>[-/.])(?<b>\\d\\d?)\\k<mark>(?<y>\\d{4}|\\d\\d)" + REST);
  private static final Pattern DAY_THEN_NAME =
      pattern(
          WEEKDAY
              + "(?<d>\\d\\d?)[-/. ]{0,2}(?<m>\\p{L}{3,10})[-/., ]{0,2}(?<y>\\d{4}|\\d\\d)"
              + REST);
  private static final Pattern NAME_THEN_DAY =
      pattern(
          WEEKDAY
              + "(?<m>[a-z]{3,9})[-/. ]{1,2}(?<d>\\d\\d?)[-/, ]{1,2}(?<y>\\d{4}|\\d\\d)"
              + REST);
  private static final Pattern CLOCK =
      pattern(
          "(?:[ t_,:@-]|at )*(?:(?<h>\\d\\d?)[:h](?<m>\\d\\d)(?::(?<s>\\d\\d))?|(?<hms>\\d{6})|(?<hm>\\d{4}))"
              + "(?:(?:[.,]|:(?=\\d{3}))(?<f>\\d{1,12}))? ?(?<half>[ap](?:m\\b|\\.m\\.))? ?(?<zone>.*)");
  private static final Pattern COUNT = pattern("\\d{5,19}([.,]\\d+)?|\\d[.,]\\d{9,}e\\+?\\d\\d?");

  /** Built when a month is first not English, since loading the languages takes a while. */
  private static final class ForeignMonths {
    static final Map<String, Month> BY_NAME = monthNames("de", "fr", "es", "it", "pt", "nl");
  }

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
    Matcher clock = CLOCK.matcher(text);
    return text.length() <= MAX_LENGTH
        && text.indexOf(':') > 0
        && clock.matches()
        && clock.group("h") != null;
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
    for (Pattern form :
        new Pattern[] {YEAR_FIRST, COMPACT, DAY_THEN_NAME, NAME_THEN_DAY, WITH_SIGNS}) {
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
    boolean utc = text.endsWith("Z");
    int length = text.length() - (utc ? 1 : 0);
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
    int nanos = length > 19 ? nanos(text.substring(20, length)) : 0;
    return new Timestamp(
        LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)),
        LocalTime.of(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19), nanos),
        utc ? ZoneOffset.UTC : null);
  }

  private static @Nullable Timestamp at(LocalDate date, String rest) {
    if (rest.isEmpty()) {
      return new Timestamp(date, null, null);
    }
    Matcher clock = CLOCK.matcher(rest);
    if (!clock.matches()) {
      return null;
    }
    // The groups of the forms that did not match count as zero.
    int hms =
        number(clock, "hms")
            + 100 * number(clock, "hm")
            + 10_000 * number(clock, "h")
            + 100 * number(clock, "m")
            + number(clock, "s");
    int hour = hms / 10_000;
    String half = clock.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.regionMatches(true, 0, "p", 0, 1) ? 12 : 0);
    }
    int nanos = clock.group("f") == null ? 0 : nanos(clock.group("f"));
    String zone = clock.group("zone");
    return new Timestamp(
        date,
        LocalTime.of(hour, hms / 100 % 100, hms % 100, nanos),
        zone.isEmpty() ? null : Zones.after(zone, half != null));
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
    String start = text.toLowerCase(Locale.ROOT);
    List<Month> months =
        ForeignMonths.BY_NAME.entrySet().stream()
            .filter(name -> name.getKey().startsWith(start))
            .map(Map.Entry::getValue)
            .distinct()
            .toList();
    if (months.size() != 1) {
      throw new DateTimeException("no such month: " + text);
    }
    return months.get(0);
  }

  private static Map<String, Month> monthNames(String... languages) {
    Map<String, Month> names = new HashMap<>();
    for (String language : languages) {
      for (Month month : Month.values()) {
        names.put(
            month
                .getDisplayName(TextStyle.FULL, Locale.forLanguageTag(language))
                .toLowerCase(Locale.ROOT),
            month);
      }
    }
    return names;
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
