package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import java.time.LocalDate;

/**
 * A close that was left out of its session. If the next close stays near it, the price really has
 * moved, or was split, and returns go on from there.
 *
 * @param logReturn its distance from the close before it
 */
record UnconfirmedClose(LocalDate date, double logPrice, double logReturn) {
  static final UnconfirmedClose NONE =
      new UnconfirmedClose(LocalDate.EPOCH, Double.NaN, Double.NaN);

  /** What the day's return runs from: this close if the day's own confirms it. */
  PreviousClose baseFor(DayInputs day, PreviousClose previous, MarketCalendar calendar) {
    boolean corrected =
        !previous.date().isBefore(date) && !Double.isNaN(previous.prices().official());
    if (Double.isNaN(logPrice) || day.closes.isEmpty() || corrected) {
      return previous;
    }
    double next = PortableMath.log(day.closes.get(day.closes.size() - 1).price());
    if (!(Math.abs(next - logPrice) < Math.abs(next - (logPrice - logReturn)))) {
      return previous;
    }
    double ticked = previous.date().equals(date) ? previous.prices().ticked() : Double.NaN;
    return new PreviousClose(date, new ClosingPrices(logPrice, ticked))
        .usableOn(day.date, calendar);
  }

  void save(StateWriter out) {
    out.writeDate(date).writeDouble(logPrice).writeDouble(logReturn);
  }

  static UnconfirmedClose restore(StateReader in) {
    return new UnconfirmedClose(in.readDate(), in.readDouble(), in.readDouble());
  }
}
