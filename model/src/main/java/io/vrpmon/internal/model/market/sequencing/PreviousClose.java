package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import java.time.LocalDate;

/**
 * The log prices that a session's return is taken from, each NaN when unknown. Official closes and
 * ticks are kept apart, because a desk may send an index's closes with a fund's ticks.
 */
record PreviousClose(LocalDate date, double official, double ticked) {
  static final PreviousClose NONE = new PreviousClose(LocalDate.EPOCH, Double.NaN, Double.NaN);

  /** Sessions with no data at all that still pass for holidays which the calendar lacks. */
  private static final int LONGEST_GAP = 2;

  /** Log prices further apart than this are of different instruments. */
  private static final double SAME_INSTRUMENT = 0.5;

  /** Nothing, if a return from here to the given date would span a gap in the data. */
  PreviousClose usableOn(LocalDate today, MarketCalendar calendar) {
    return missed(today, calendar) <= LONGEST_GAP ? this : NONE;
  }

  /** Whether a return from here may cover more than one session. */
  boolean skipsSessions(LocalDate today, MarketCalendar calendar) {
    return !equals(NONE) && missed(today, calendar) > 0;
  }

  private int missed(LocalDate today, MarketCalendar calendar) {
    int missed = 0;
    for (LocalDate day = date.plusDays(1);
        day.isBefore(today) && missed <= LONGEST_GAP;
        day = day.plusDays(1)) {
      missed += calendar.session(day).isPresent() ? 1 : 0;
    }
    return missed;
  }

  double returnToOfficial(double logPrice) {
    return change(logPrice, official, ticked);
  }

  double returnToTick(double logPrice) {
    double change = change(logPrice, ticked, official);
    return Math.abs(change) <= Plausibility.LARGEST_LOG_RETURN ? change : Double.NaN;
  }

  void save(StateWriter out) {
    out.writeDate(date).writeDouble(official).writeDouble(ticked);
  }

  static PreviousClose restore(StateReader in) {
    return new PreviousClose(in.readDate(), in.readDouble(), in.readDouble());
  }

  private static double change(double logPrice, double alike, double other) {
    if (!Double.isNaN(alike)) {
      return logPrice - alike;
    }
    return Math.abs(logPrice - other) < SAME_INSTRUMENT ? logPrice - other : Double.NaN;
  }
}
