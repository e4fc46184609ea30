package io.vrpmon.internal.model.market.swaps;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * A swap with the sessions whose returns it counts. As in a term sheet, their number is fixed when
 * it is booked, so a later calendar does not change what it pays.
 *
 * @param sessions ascending, after the start and up to the expiry
 */
public record ScheduledSwap(VarianceSwap terms, List<LocalDate> sessions) {
  public ScheduledSwap {
    sessions = sessions.stream().sorted().distinct().toList();
    if (sessions.isEmpty()) {
      throw new InvalidInputException(
          "the market has no session after %s and up to %s"
              .formatted(terms.start(), terms.expiry()));
    }
    if (!sessions.get(0).isAfter(terms.start())
        || sessions.get(sessions.size() - 1).isAfter(terms.expiry())) {
      throw new InvalidInputException("a swap's sessions must lie between its start and expiry");
    }
  }

  public static ScheduledSwap of(VarianceSwap terms, MarketCalendar calendar) {
    return new ScheduledSwap(
        terms,
        terms
            .start()
            .plusDays(1)
            .datesUntil(terms.expiry().plusDays(1))
            .filter(date -> calendar.session(date).isPresent())
            .toList());
  }

  /** The session at whose close the swap settles. */
  public LocalDate lastSession() {
    return sessions.get(sessions.size() - 1);
  }

  /** How many of its sessions fall on or before a date. */
  public int sessionsThrough(LocalDate date) {
    int found = Collections.binarySearch(sessions, date);
    return found >= 0 ? found + 1 : -found - 1;
  }

  public void save(StateWriter out) {
    out.writeText(terms.id()).writeDouble(terms.vega()).writeDouble(terms.strike());
    out.writeDate(terms.start()).writeDate(terms.expiry()).writeDouble(terms.cap());
    BitSet days = new BitSet();
    sessions.forEach(date -> days.set((int) terms.start().until(date, ChronoUnit.DAYS)));
    out.writeBytes(days.toByteArray());
  }

  public static ScheduledSwap restore(StateReader in) {
    VarianceSwap terms =
        new VarianceSwap(
            in.readText(),
            in.readDouble(),
            in.readDouble(),
            in.readDate(),
            in.readDate(),
            in.readDouble());
    return new ScheduledSwap(
        terms, BitSet.valueOf(in.readBytes()).stream().mapToObj(terms.start()::plusDays).toList());
  }
}
