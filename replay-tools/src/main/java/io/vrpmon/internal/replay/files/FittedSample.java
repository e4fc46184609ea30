package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The sessions of one market that a fit saw.
 *
 * @param marks one log return from each year, by which the market is recognised under another
 *     symbol
 */
public record FittedSample(
    String symbol, LocalDate from, LocalDate through, SortedMap<LocalDate, Double> marks) {
  private static final double MARK_DIGITS = 1e6;

  /** Vendors round their closes differently, which moves a return by less than this. */
  private static final double MARK_TOLERANCE = 2e-5;

  public FittedSample {
    marks = Collections.unmodifiableSortedMap(new TreeMap<>(marks));
  }

  public static FittedSample of(String symbol, List<Observation> sessions) {
    SortedMap<LocalDate, Double> marks = new TreeMap<>();
    for (Observation day : sessions) {
      boolean newYear = marks.isEmpty() || marks.lastKey().getYear() < day.date().getYear();
      if (newYear && Math.abs(day.logReturn()) > MARK_TOLERANCE) {
        marks.put(day.date(), Math.rint(day.logReturn() * MARK_DIGITS) / MARK_DIGITS);
      }
    }
    return new FittedSample(
        symbol, sessions.get(0).date(), sessions.get(sessions.size() - 1).date(), marks);
  }

  /** Whether it is of the same symbol, and has all of the other's dates. */
  boolean covers(FittedSample other) {
    return symbol.equals(other.symbol)
        && !from.isAfter(other.from)
        && !through.isBefore(other.through);
  }

  /** Whether it is of this market: by its symbol, or by most of the marks that can be checked. */
  public boolean isOf(String otherSymbol, List<Observation> sessions) {
    int balance = 0;
    for (Observation day : sessions) {
      Double mark = marks.get(day.date());
      if (mark != null && day.has(Channel.RETURN)) {
        balance += Math.abs(mark - day.logReturn()) <= MARK_TOLERANCE ? 1 : -1;
      }
    }
    return balance > 0 || symbol.equalsIgnoreCase(otherSymbol);
  }
}
