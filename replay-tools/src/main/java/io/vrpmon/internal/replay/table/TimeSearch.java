package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a table's dates and times of day, and stops where its rows cannot confirm a choice. */
record TimeSearch(Table table) {
  private static final int ROWS_TRIED = 10;

  /** Fewer rows than this may be in order by chance. */
  private static final int MIN_ORDERED_ROWS = 5;

  /** Spreadsheets number days with five digits, as many prices are written. */
  private static final Pattern DAY_NUMBER = Pattern.compile("\\d{5}([.,]\\d+)?");

  private static final Pattern TIME_NAME =
      Pattern.compile(
          ".*(time|date|datum|stamp|epoch|unix|zeit).*|.*dt|t|.*(start|end)|.*ofday|(milli)?sec(ond)?s?|millis|ms|minutes?|hours?|hhmm.*");
  private static final Set<String> COUNTER_WORDS =
      Set.of(
          "id", "seq", "sequence", "no", "nr", "num", "number", "row", "permno", "secid", "volume");

  /** Names of dates that say something about a row, and do not date it. */
  private static final Pattern OTHER_DATE =
      Pattern.compile(
          ".*(expir|matur|settle|updat|creat|record|pay|prev|next|last|close|end|roll).*|ex.*");

  /** The time column, or the one of the series in this column if it is not absent. */
  TimeColumn dated(int series) {
    int date = stated();
    if (date == Table.ABSENT) {
      date = named(Table.TIME_NAMES);
      date =
          date != Table.ABSENT ? date : first(column -> holds(column, Timestamps::isWrittenDate));
      date = date != Table.ABSENT ? date : counted();
      date = series == Table.ABSENT ? date : ownDates(date, series);
    }
    return new TimeColumn(table, date, writtenClock(date, column -> true), null);
  }

  /** The column that the user named, or the first with one of these keys that is no time of day. */
  int named(List<String> keys) {
    int stated = stated();
    return stated != Table.ABSENT
        ? stated
        : keys.stream()
            .mapToInt(key -> first(column -> key(column).equals(key) && !isClock(column)))
            .filter(column -> column != Table.ABSENT)
            .findFirst()
            .orElse(Table.ABSENT);
  }

  /** Adds the time of day to a column of dates, from a clock or from a fuller stamp of each row. */
  TimeColumn timed(int date, IntPredicate mayTime) {
    OptionalInt stated = table.stated("time");
    if (holds(date, cell -> stamp(cell).filter(Timestamp::hasTimeOfDay).isPresent())) {
      return new TimeColumn(table, date, Table.ABSENT, null);
    }
    int written = writtenClock(date, mayTime);
    if (written != Table.ABSENT) {
      return new TimeColumn(table, date, written, null);
    }
    for (int column : table.columns()) {
      boolean eligible =
          stated.isPresent()
              ? column == stated.getAsInt()
              : isTimeName(column) && mayTime.test(column);
      if (column != date && eligible) {
        if (refines(column, date)) {
          return new TimeColumn(table, column, Table.ABSENT, null);
        }
        Optional<ClockNumbers> numbers =
            all(column, Numbers::isNumber) && !key(column).matches(".*(date|dt|to[a-z]+)")
                ? ClockNumbers.of(table, column)
                : Optional.empty();
        if (numbers.isPresent()) {
          return new TimeColumn(table, date, column, numbers.get());
        }
      }
    }
    return new TimeColumn(table, date, Table.ABSENT, null);
  }

  boolean isTemporal(int column) {
    return holds(column, Timestamps::isWrittenDate)
        || isClock(column)
        || (isTimeName(column) && all(column, cell -> stamp(cell).isPresent()))
        || Table.TIME_NAMES.contains(key(column));
  }

  private int stated() {
    int date = table.stated("date").orElse(Table.ABSENT);
    int time = table.stated("time").orElse(Table.ABSENT);
    if (date != Table.ABSENT
        || time == Table.ABSENT
        || isClock(time)
        || !holds(time, cell -> stamp(cell).isPresent())) {
      return date;
    }
    // A number such as 34200 beside a column of dates is a time of day, though it reads as a date.
    int other =
        first(
            column ->
                column != time
                    && isTemporal(column)
                    && !isClock(column)
                    && !OTHER_DATE.matcher(key(column)).matches());
    return other != Table.ABSENT && all(time, Numbers::isNumber) && !refines(time, other)
        ? Table.ABSENT
        : time;
  }

  private int writtenClock(int date, IntPredicate mayTime) {
    OptionalInt stated = table.stated("time");
    if (stated.isPresent()) {
      return stated.getAsInt() != Table.ABSENT && isClock(stated.getAsInt())
          ? stated.getAsInt()
          : Table.ABSENT;
    }
    // Where there are several, the one beside the date belongs to it.
    return table.columns().stream()
        .filter(column -> isClock(column) && mayTime.test(column))
        .min(
            Comparator.comparing((Integer column) -> !key(column).equals("time"))
                .thenComparing(column -> column != date + 1)
                .thenComparing(column -> Math.abs(column - date)))
        .orElse(Table.ABSENT);
  }

  /** Whether the column holds moments of the same days as the dates, in whichever zone. */
  private boolean refines(int column, int date) {
    return holds(column, cell -> stamp(cell).filter(Timestamp::hasTimeOfDay).isPresent())
        && table.sample().stream()
            .limit(ROWS_TRIED)
            .allMatch(row -> daysApart(row.cell(column), row.cell(date)) <= 1);
  }

  /** Finds times that are written as numbers, among ids and amounts that may look like them. */
  private int counted() {
    List<Integer> readable =
        table.columns().stream()
            .filter(column -> all(column, cell -> stamp(cell).isPresent()) && !isCounter(column))
            .toList();
    List<Integer> named = readable.stream().filter(this::isTimeName).toList();
    List<Integer> fitting =
        !named.isEmpty()
            ? named
            : readable.stream().filter(column -> column == 0 || isOrderedCount(column)).toList();
    if (fitting.isEmpty()) {
      throw table.error(
          "found no date column among %s; name it with --column date=NAME"
              .formatted(table.labels(table.columns())));
    }
    Row row = table.sample().get(table.sample().size() - 1);
    if (fitting.stream()
        .anyMatch(column -> daysApart(row.cell(column), row.cell(fitting.get(0))) > 1)) {
      throw table.error(
          "it is unclear which of %s holds the time; name it with --column time=NAME"
              .formatted(table.labels(fitting)));
    }
    return fitting.get(0);
  }

  private boolean isOrderedCount(int column) {
    List<Instant> times =
        cells(column)
            .flatMap(cell -> stamp(cell).stream())
            .map(time -> time.instant(ZoneOffset.UTC))
            .toList();
    return times.stream().distinct().count() >= MIN_ORDERED_ROWS
        && !holds(column, DAY_NUMBER.asMatchPredicate())
        && (times.equals(times.stream().sorted().toList())
            || times.equals(times.stream().sorted(Comparator.reverseOrder()).toList()));
  }

  /** Finds the dates of a series where the table is several tables side by side. */
  private int ownDates(int main, int series) {
    List<Integer> dates =
        table.columns().stream()
            .filter(column -> column == main || (isTemporal(column) && !isClock(column)))
            .toList();
    List<Integer> values =
        table.columns().stream()
            .filter(column -> !isTemporal(column) && holds(column, Numbers::isNumber))
            .toList();
    boolean datesLast =
        values.stream().allMatch(column -> column < dates.get(dates.size() - 1))
            && values.contains(0);
    int own =
        (datesLast
                ? dates.stream().filter(column -> column > series).min(Comparator.naturalOrder())
                : dates.stream().filter(column -> column < series).max(Comparator.naturalOrder()))
            .orElse(main);
    boolean apart =
        values.stream()
            .anyMatch(column -> column > Math.min(main, own) && column < Math.max(main, own));
    if (!apart || table.sample().stream().allMatch(row -> row.cell(own).equals(row.cell(main)))) {
      return main;
    }
    String stem = key(own).replaceAll("\\d", "");
    boolean afterGap =
        own > 0 && table.heading(own - 1).isEmpty() && cells(own - 1).findAny().isEmpty();
    if (stem.isEmpty()
        || stem.equals(key(main).replaceAll("\\d", ""))
        || afterGap
        || !Collections.disjoint(
            Table.words(table.heading(own)), Table.words(table.heading(series)))) {
      return own;
    }
    if (OTHER_DATE.matcher(stem).matches() || cells(own).distinct().count() < cells(own).count()) {
      return main;
    }
    throw table.error(
        "it is unclear whether %s or %s dates %s; name it with --column date=NAME"
            .formatted(table.label(main), table.label(own), table.label(series)));
  }

  private boolean isTimeName(int column) {
    return (TIME_NAME.matcher(key(column)).matches()
            || Table.words(table.heading(column)).contains("ts"))
        && !isCounter(column);
  }

  private boolean isCounter(int column) {
    return key(column).matches(".*(trade|order|row|seq)(id|no|num)")
        || !Collections.disjoint(Table.words(table.heading(column)), COUNTER_WORDS);
  }

  private boolean isClock(int column) {
    return holds(column, Timestamps::isClock);
  }

  /** The fewest days between two cells, whichever way round their days and months are. */
  private static long daysApart(String one, String other) {
    return Stream.of(DateOrder.values())
        .flatMap(
            order ->
                Stream.ofNullable(Timestamps.parse(one, () -> order))
                    .flatMap(
                        first ->
                            Stream.ofNullable(Timestamps.parse(other, () -> order))
                                .map(
                                    second ->
                                        Math.abs(
                                            first.date().toEpochDay()
                                                - second.date().toEpochDay()))))
        .min(Comparator.naturalOrder())
        .orElse(Long.MAX_VALUE);
  }

  private static Optional<Timestamp> stamp(String cell) {
    return Optional.ofNullable(Timestamps.parse(cell, () -> DateOrder.DAY_FIRST))
        .or(() -> Optional.ofNullable(Timestamps.parse(cell, () -> DateOrder.MONTH_FIRST)));
  }

  private String key(int column) {
    return table.keys().get(column);
  }

  private int first(IntPredicate test) {
    return table.columns().stream().filter(test::test).findFirst().orElse(Table.ABSENT);
  }

  private Stream<String> cells(int column) {
    return table.sample().stream()
        .map(row -> row.cell(column))
        .filter(cell -> !Numbers.isMissing(cell));
  }

  private boolean holds(int column, Predicate<String> test) {
    return table.sample().stream().limit(ROWS_TRIED).anyMatch(row -> test.test(row.cell(column)));
  }

  /** Whether the first rows that hold data pass the test in this column, where it is filled. */
  private boolean all(int column, Predicate<String> test) {
    List<String> filled =
        table.sample().stream()
            .filter(row -> row.values() > 1)
            .limit(ROWS_TRIED)
            .map(row -> row.cell(column))
            .filter(cell -> !Numbers.isMissing(cell))
            .toList();
    // One row may be a total or a slip, which is reported when it is read.
    long failing = filled.stream().filter(test.negate()).count();
    return failing <= 1 && failing < filled.size();
  }
}
