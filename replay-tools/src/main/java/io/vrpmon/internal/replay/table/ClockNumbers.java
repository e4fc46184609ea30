package io.vrpmon.internal.replay.table;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The ways to write a time of day as one number. */
enum ClockNumbers {
  DAYS(86_400e9, 0),
  HOURS(3_600e9, 0),
  HHMM(60e9, 1),
  MINUTES(60e9, 0),
  HHMMSS(1e9, 2),
  SECONDS(1e9, 0),
  HHMMSSMMM(1e6, 2),
  MILLISECONDS(1e6, 0),
  MICROSECONDS(1e3, 0),
  NANOSECONDS(1, 0);

  private static final long NANOS_A_DAY = 86_400_000_000_000L;

  /** If no time in a file is later than this share of a day, its unit is a larger one. */
  private static final double MIN_LATEST = 1 / 16.0;

  /** So many different counts are not all valid as digits of minutes and seconds by chance. */
  private static final int MIN_PROVING_VALUES = 20;

  private final double unitNanos;

  /** How many pairs of digits run only to 59. */
  private final int sixties;

  ClockNumbers(double unitNanos, int sixties) {
    this.unitNanos = unitNanos;
    this.sixties = sixties;
  }

  /** The one way that fits every row of the column; empty if none does. */
  static Optional<ClockNumbers> of(Table table, int column) {
    Set<ClockNumbers> fitting = EnumSet.allOf(ClockNumbers.class);
    NavigableSet<Double> largest = new TreeSet<>();
    table
        .rows()
        .drain(
            row -> {
              double value = table.number(row, column);
              if (!Double.isNaN(value)) {
                fitting.removeIf(way -> way.nanos(value) < 0);
                largest.add(value);
              }
              if (largest.size() > MIN_PROVING_VALUES) {
                largest.pollFirst();
              }
            });
    fitting.removeIf(
        way -> largest.isEmpty() || way.nanos(largest.last()) < MIN_LATEST * NANOS_A_DAY);
    List<ClockNumbers> ways = List.copyOf(fitting);
    boolean proven =
        largest.size() == MIN_PROVING_VALUES && ways.stream().anyMatch(way -> way.sixties > 0);
    if (ways.size() > 1 && !proven) {
      throw table.error(
          "%s may be a time of day in %s or in %s, and no row shows which; write it like 09:30:00"
              .formatted(table.label(column), ways.get(0).label(), ways.get(1).label()));
    }
    return ways.stream().filter(way -> way.sixties > 0 || !proven).findFirst();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The time since midnight; negative if the value cannot be one. */
  long nanos(double value) {
    double units = value;
    if (sixties > 0) {
      double scale = this == HHMMSSMMM ? 1000 : 1;
      long digits = (long) (value / scale);
      long whole =
          sixties == 1 ? digits / 100 * 60 : digits / 10_000 * 3600 + digits / 100 % 100 * 60;
      if (digits % 100 >= 60 || (sixties == 2 && digits / 100 % 100 >= 60)) {
        return -1;
      }
      units = (double) (whole + digits % 100) * scale + (value - (double) digits * scale);
    }
    // Fractions of a day or an hour are rounded in the file, so they are read to the second.
    long nanos =
        unitNanos > 60e9
            ? (long) (Math.rint(units * unitNanos / 1e9) * 1e9)
            : Math.round(units * unitNanos);
    return value >= 0 && nanos < NANOS_A_DAY ? nanos : -1;
  }
}
