package io.vrpmon.internal.model.market.calendar;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.MonthDay;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The dates that a line of a calendar file names, such as {@code 12-25 sat-1 sun+1} or {@code 4th
 * thu nov +1 from 1993}.
 */
final class DateRule {
  private static final List<String> ORDINALS = List.of("1st", "2nd", "3rd", "4th");

  /** Each gives its dates of a year, before any shift. */
  private final List<IntFunction<Stream<LocalDate>>> bases = new ArrayList<>();

  /** Days to add when a date, after {@code offset}, falls on this weekday. */
  private final Map<DayOfWeek, Integer> shifts = new EnumMap<>(DayOfWeek.class);

  private int offset;
  private int firstYear = Integer.MIN_VALUE;
  private int lastYear = Integer.MAX_VALUE;

  private DateRule() {}

  static DateRule of(Collection<LocalDate> dates) {
    var rule = new DateRule();
    List<LocalDate> copy = List.copyOf(dates);
    rule.bases.add(year -> copy.stream().filter(date -> date.getYear() == year));
    return rule;
  }

  /** Reads words in lower case. */
  static DateRule parse(List<String> words) {
    var rule = new DateRule();
    Deque<String> rest = new ArrayDeque<>(words);
    while (!rest.isEmpty()) {
      String word = rest.pop();
      try {
        rule.read(word, rest);
      } catch (DateTimeException e) {
        throw new InvalidInputException("there is no date " + word, e);
      }
    }
    if (rule.bases.isEmpty()) {
      throw new InvalidInputException("the line names no date");
    }
    return rule;
  }

  /** The rule's dates within a year. A shift may bring one in from the year before or after. */
  Stream<LocalDate> datesIn(int year) {
    return Stream.of(year - 1, year, year + 1)
        .filter(source -> source >= firstYear && source <= lastYear)
        .flatMap(source -> bases.stream().flatMap(base -> base.apply(source)))
        .map(date -> date.plusDays(offset))
        .map(date -> date.plusDays(shifts.getOrDefault(date.getDayOfWeek(), 0)))
        .filter(date -> date.getYear() == year);
  }

  static DayOfWeek weekday(String word) {
    return named(DayOfWeek.values(), word, "a weekday like mon");
  }

  private void read(String word, Deque<String> rest) {
    if (word.matches("\\d{4}-\\d\\d-\\d\\d")) {
      bases.addAll(of(List.of(LocalDate.parse(word))).bases);
    } else if (word.matches("\\d\\d-\\d\\d")) {
      MonthDay day = MonthDay.parse("--" + word);
      bases.add(year -> day.isValidYear(year) ? Stream.of(day.atYear(year)) : Stream.empty());
    } else if (word.equals("easter")) {
      bases.add(year -> Stream.of(easter(year)));
    } else if (word.equals("last") || ORDINALS.contains(word)) {
      int ordinal = word.equals("last") ? -1 : ORDINALS.indexOf(word) + 1;
      var nth = TemporalAdjusters.dayOfWeekInMonth(ordinal, weekday(next(rest)));
      Month month = named(Month.values(), next(rest), "a month like jan");
      bases.add(year -> Stream.of(LocalDate.of(year, month, 1).with(nth)));
    } else if (word.matches("[+-]\\d\\d?")) {
      offset = Integer.parseInt(word);
    } else if (word.matches("[a-z]{3}[+-]\\d")) {
      shifts.put(weekday(word.substring(0, 3)), Integer.parseInt(word.substring(3)));
    } else if (word.equals("from")) {
      firstYear = year(next(rest));
    } else if (word.equals("until")) {
      lastYear = year(next(rest));
    } else {
      throw new InvalidInputException(
          "cannot read '"
              + word
              + "'; write dates like 2027-03-15, 12-25, 3rd mon jan or easter -2");
    }
  }

  private static String next(Deque<String> rest) {
    return Objects.requireNonNullElse(rest.poll(), "");
  }

  private static int year(String word) {
    if (!word.matches("\\d{4}")) {
      throw new InvalidInputException("'" + word + "' is not a year like 2027");
    }
    return Integer.parseInt(word);
  }

  private static <E extends Enum<E>> E named(E[] constants, String word, String expected) {
    return Stream.of(constants)
        .filter(one -> word.length() >= 3 && one.name().toLowerCase(Locale.ROOT).startsWith(word))
        .findFirst()
        .orElseThrow(() -> new InvalidInputException("'" + word + "' is not " + expected));
  }

  /** Easter Sunday: the first Sunday after the Gregorian paschal full moon. */
  private static LocalDate easter(int year) {
    int golden = Math.floorMod(year, 19);
    int century = year / 100;
    int moon =
        Math.floorMod(19 * golden + 15 + century - century / 4 - (8 * century + 13) / 25, 30);
    if (moon == 29 || (moon == 28 && golden > 10)) {
      moon--;
    }
    return LocalDate.of(year, 3, 21).plusDays(moon).with(TemporalAdjusters.next(DayOfWeek.SUNDAY));
  }
}
