package io.vrpmon.internal.model.monitor.archive;

import java.time.LocalDate;
import java.util.NavigableMap;

/**
 * Where a monitor keeps one symbol's past, by kind and date. Closing a session only writes here;
 * reads may be slow, and happen when state is derived again.
 */
public interface Archive {
  /** What is kept. */
  enum Kind {
    /** A closed session, as now known. */
    SESSION('s'),
    /** The parameter changes that take effect on a date. */
    PARAMETERS('p'),
    /** The alert rules that take effect on a date. */
    RULES('r'),
    /** The derived state at a session's close. */
    CHECKPOINT('c');

    private final char code;

    Kind(char code) {
      this.code = code;
    }

    /** What stands for the kind in a store's keys. */
    public byte code() {
      return (byte) code;
    }
  }

  /** The last entries between two dates, both included, and at most {@code limit} of them. */
  NavigableMap<LocalDate, byte[]> latest(Kind kind, LocalDate from, LocalDate to, int limit);

  void put(Kind kind, LocalDate date, byte[] value);

  void remove(Kind kind, LocalDate date);

  /** Every entry of a kind. */
  default NavigableMap<LocalDate, byte[]> all(Kind kind) {
    return latest(kind, LocalDate.MIN, LocalDate.MAX, Integer.MAX_VALUE);
  }
}
