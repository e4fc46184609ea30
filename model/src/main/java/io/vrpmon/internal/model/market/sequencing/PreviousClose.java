package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import java.time.LocalDate;

/** The session that the next return is taken from. */
record PreviousClose(LocalDate date, ClosingPrices prices) {
  static final PreviousClose NONE = new PreviousClose(LocalDate.EPOCH, ClosingPrices.NONE);

  /** This close, or none if a return from it to the given date would span a gap in the data. */
  PreviousClose usableOn(LocalDate today, MarketCalendar calendar) {
    return missed(today, calendar) <= ClosingPrices.MAX_MISSED_SESSIONS ? this : NONE;
  }

  /** What the notices up to a date add to this close's log prices. */
  double adjustment(LocalDate today, NoticeBoard notices) {
    double logPrice = Double.isNaN(prices.official()) ? prices.ticked() : prices.official();
    return notices.logAdjustment(logPrice, date, today);
  }

  /** This close on the terms of a later date. */
  PreviousClose carriedTo(LocalDate today, NoticeBoard notices) {
    double adjustment = adjustment(today, notices);
    return adjustment == 0 ? this : new PreviousClose(date, prices.carried(adjustment));
  }

  /** Whether a return from here may cover more than one session. */
  boolean skipsSessions(LocalDate today, MarketCalendar calendar) {
    return !equals(NONE) && missed(today, calendar) > 0;
  }

  private int missed(LocalDate today, MarketCalendar calendar) {
    int missed = 0;
    for (LocalDate day = date.plusDays(1);
        day.isBefore(today) && missed <= ClosingPrices.MAX_MISSED_SESSIONS;
        day = day.plusDays(1)) {
      missed += calendar.session(day).isPresent() ? 1 : 0;
    }
    return missed;
  }

  double returnToOfficial(double logPrice) {
    return prices.returnToOfficial(logPrice);
  }

  double returnToTick(double logPrice) {
    return prices.returnToTick(logPrice);
  }

  void save(StateWriter out) {
    out.writeDate(date).writeDouble(prices.official()).writeDouble(prices.ticked());
  }

  static PreviousClose restore(StateReader in) {
    return new PreviousClose(in.readDate(), new ClosingPrices(in.readDouble(), in.readDouble()));
  }
}
