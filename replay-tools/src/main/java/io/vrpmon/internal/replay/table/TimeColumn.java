package io.vrpmon.internal.replay.table;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table says when each row happened.
 *
 * @param clock the column with the time of day if it stands apart, else {@link Table#ABSENT}
 * @param numbers how the clock is written, if it is a number
 */
public record TimeColumn(Table table, int date, int clock, @Nullable ClockNumbers numbers) {
  /** Finds the column by its name, or failing that by what it holds. */
  public static TimeColumn of(Table table) {
    return new TimeSearch(table).dated(Table.ABSENT);
  }

  /** The dates of one column, which has its own where several series stand side by side. */
  public static TimeColumn ofSeries(Table table, int column) {
    return new TimeSearch(table).dated(column);
  }

  /** The same, with the time of day from wherever the table has it. */
  public static TimeColumn ofIntraday(Table table, int column) {
    TimeSearch search = new TimeSearch(table);
    return search.timed(search.dated(column).date(), other -> true);
  }

  /**
   * The column that the user named, or else the first with one of these keys.
   *
   * @param mayTime whether another column may give the time of day
   */
  public static Optional<TimeColumn> named(Table table, List<String> keys, IntPredicate mayTime) {
    TimeSearch search = new TimeSearch(table);
    int date = search.named(keys);
    return date == Table.ABSENT ? Optional.empty() : Optional.of(search.timed(date, mayTime));
  }

  /** The columns that hold dates or times in writing, or under a name that says so. */
  public static List<Integer> all(Table table) {
    TimeSearch search = new TimeSearch(table);
    return table.columns().stream().filter(search::isTemporal).toList();
  }

  /** A zone whose clocks are this far ahead of another's at a moment, if a common one is. */
  public static Optional<ZoneId> zoneAhead(ZoneId other, Duration lead, Instant time) {
    long offset = other.getRules().getOffset(time).getTotalSeconds() + lead.toSeconds();
    return Zones.common().stream()
        .filter(zone -> zone.getRules().getOffset(time).getTotalSeconds() == offset)
        .findFirst();
  }

  public Timestamp read(Row row) {
    Timestamp stamp = table.stamp(row, date, row.cell(date));
    if (clock == Table.ABSENT || stamp.hasTimeOfDay()) {
      return stamp;
    }
    if (numbers == null) {
      return table.stamp(row, clock, (stamp.date() + " " + row.cell(clock)).trim());
    }
    long nanos = numbers.nanos(table.number(row, clock));
    if (nanos < 0) {
      throw table.error(row, clock, "is not a time of day");
    }
    return new Timestamp(stamp.date(), LocalTime.ofNanoOfDay(nanos), null);
  }

  /** The zone that the columns' names give, as "Gmt time" does. */
  public Optional<ZoneId> namedZone() {
    return IntStream.of(clock, date)
        .filter(column -> column != Table.ABSENT)
        .mapToObj(column -> Zones.inName(table.heading(column)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Tells of these columns as the ones that are read. */
  public TimeColumn reported() {
    table.report("date", date);
    table.report("time", clock);
    if (numbers != null) {
      table.report("time of day", "a number, in " + numbers.label());
    }
    return this;
  }

  public boolean uses(int column) {
    return column == date || column == clock;
  }
}
