package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Where a table says when each row happened.
 *
 * @param clock the column with the time of day if it stands apart, else {@link Table#ABSENT}
 */
public record TimeColumn(Table table, int date, int clock) {
  /** Finds the column by its name, or failing that by what it holds. */
  public static TimeColumn of(Table table) {
    Optional<TimeColumn> named = named(table, Table.TIME_NAMES);
    if (named.isPresent()) {
      return named.get();
    }
    int date = first(table, Timestamps::isWrittenDate);
    if (date == Table.ABSENT
        && holds(table, 0, cell -> Timestamps.parse(cell, () -> DateOrder.DAY_FIRST) != null)) {
      date = 0;
    }
    if (date == Table.ABSENT) {
      throw table.error(
          "found no date column among " + table.labels(table.columns()) + "; name one 'date'");
    }
    return new TimeColumn(table, date, first(table, Timestamps::isClock));
  }

  /** The first column with one of these keys that holds more than a time of day. */
  public static Optional<TimeColumn> named(Table table, List<String> keys) {
    return keys.stream()
        .map(key -> table.find(List.of(key)))
        .filter(column -> column != Table.ABSENT && !holds(table, column, Timestamps::isClock))
        .findFirst()
        .map(column -> new TimeColumn(table, column, first(table, Timestamps::isClock)));
  }

  public Timestamp read(Row row) {
    Timestamp stamp = table.stamp(row, date, row.cell(date));
    if (clock == Table.ABSENT || stamp.hasTimeOfDay()) {
      return stamp;
    }
    return table.stamp(row, clock, (stamp.date() + " " + row.cell(clock)).trim());
  }

  public boolean uses(int column) {
    return column == date || column == clock;
  }

  private static int first(Table table, Predicate<String> test) {
    return table.columns().stream()
        .filter(column -> holds(table, column, test))
        .findFirst()
        .orElse(Table.ABSENT);
  }

  private static boolean holds(Table table, int column, Predicate<String> test) {
    return table.sample().stream().limit(10).anyMatch(row -> test.test(row.cell(column)));
  }
}
