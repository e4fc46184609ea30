package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.replay.text.LineCells;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the moment of each row in one pass over a table. A row that is written like the one before
 * but for its seconds lies in the same minute, whatever the form of its date and zone, so only the
 * seconds are read. Unix times are read directly. Any other row is parsed in full.
 */
public final class RowClock {
  private static final long SECOND = 1_000_000_000L;
  private static final int MAX_FRACTION_DIGITS = 9;
  private static final long[] POWERS =
      LongStream.iterate(1, power -> 10 * power).limit(MAX_FRACTION_DIGITS + 1).toArray();
  private static final Pattern SECONDS =
      Pattern.compile("\\d:\\d\\d:(\\d\\d(?:\\.\\d{1,9})?)(?![\\d.:])");

  private final TimeColumn time;
  private final ZoneId zone;

  /** The column that has the time of day. */
  private final int column;

  /** The minute of the last row that was parsed in full, and what stood around its seconds. */
  private @Nullable Instant minute;

  /** That row's moment, until another has shown that what looked like its seconds are seconds. */
  private @Nullable Instant unconfirmed;

  private char[] date = {};
  private char[] before = {};
  private char[] after = {};

  /** Times with no zone are in the given one. */
  public RowClock(TimeColumn time, ZoneId zone) {
    this.time = time;
    this.zone = zone;
    column = time.clock() == Table.ABSENT ? time.date() : time.clock();
  }

  /** The same as {@code time.read(row).instant(zone)}. */
  public Instant read(Row row) {
    if (row.cells() instanceof LineCells line && Math.max(column, time.date()) < line.size()) {
      Instant quick =
          minute != null ? inMinute(minute, line) : column == time.date() ? unix(line) : null;
      if (quick != null && (unconfirmed == null || unconfirmed.equals(quick))) {
        return quick;
      } else if (quick != null && quick.equals(time.read(row).instant(zone))) {
        unconfirmed = null;
        return quick;
      }
    }
    return parse(row);
  }

  private Instant parse(Row row) {
    Timestamp stamp = time.read(row);
    Instant instant = stamp.instant(zone);
    String cell = row.cell(column);
    Matcher seconds = SECONDS.matcher(cell);
    minute = null;
    unconfirmed = null;
    if (stamp.time() != null
        && seconds.find()
        && (column == time.date()
            || !time.table().stamp(row, time.date(), row.cell(time.date())).hasTimeOfDay())) {
      long nanos = nanos(cell.toCharArray(), seconds.start(1), seconds.end(1), 2);
      if (nanos == stamp.time().toNanoOfDay() % (60 * SECOND)) {
        minute = instant.minusNanos(nanos);
        unconfirmed = instant;
        date = row.cell(time.date()).toCharArray();
        before = cell.substring(0, seconds.start(1)).toCharArray();
        after = cell.substring(seconds.end(1)).toCharArray();
      }
    }
    return instant;
  }

  private @Nullable Instant inMinute(Instant start, LineCells line) {
    int from = line.start(column) + before.length;
    int to = line.end(column) - after.length;
    boolean alike =
        from < to
            && holds(line, line.start(column), from, before)
            && holds(line, to, line.end(column), after)
            && (column == time.date()
                || holds(line, line.start(time.date()), line.end(time.date()), date));
    long nanos = alike ? nanos(line.text(), from, to, 2) : -1;
    return nanos >= 0 && nanos < 60 * SECOND ? start.plusNanos(nanos) : null;
  }

  /** From 2001 to 2191, Unix time has ten digits of seconds, with or without a point after them. */
  private @Nullable Instant unix(LineCells line) {
    int from = line.start(column);
    int length = line.end(column) - from;
    if (length < 10 || line.text()[from] < '1' || line.text()[from] > '6') {
      return null;
    }
    boolean pointed = length > 10 && line.text()[from + 10] == '.';
    long nanos = -1;
    if (pointed) {
      nanos = nanos(line.text(), from, from + length, 10);
    } else if (length <= 19 && length % 3 == 1) {
      nanos = digits(line.text(), from, from + length) * POWERS[19 - length];
    }
    return nanos < 0 ? null : Instant.EPOCH.plusNanos(nanos);
  }

  private static boolean holds(LineCells line, int from, int to, char[] wanted) {
    return Arrays.equals(line.text(), from, to, wanted, 0, wanted.length);
  }

  /**
   * Reads seconds of so many digits, with or without a fraction. Anything else gives a negative.
   */
  private static long nanos(char[] text, int from, int to, int wholeDigits) {
    int point = from + wholeDigits;
    int places = to - point - 1;
    if (to != point && (places < 1 || places > MAX_FRACTION_DIGITS || text[point] != '.')) {
      return -1;
    }
    long whole = digits(text, from, point);
    long fraction =
        to == point ? 0 : digits(text, point + 1, to) * POWERS[MAX_FRACTION_DIGITS - places];
    return whole < 0 || fraction < 0 ? -1 : whole * SECOND + fraction;
  }

  /** The number that the digits spell; -1 if they are not all digits. */
  private static long digits(char[] text, int from, int to) {
    long value = 0;
    for (int i = from; i < to; i++) {
      int digit = text[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }
}
