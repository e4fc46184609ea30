package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** What has come in about one date, other than ticks and implied figures. */
final class DayInputs {
  final LocalDate date;
  final MarketCalendar.@Nullable Session session;
  final Instant close;
  final Instant finalAt;

  /** Whether the journal holds an entry of this date. */
  boolean journaled;

  /** Whether anything came between the open and the bell, so that there is something to nowcast. */
  boolean live;

  /** The official close's log price and return, each NaN when not known. */
  double closingLogPrice = Double.NaN;

  double closingReturn = Double.NaN;
  double vendorVariance = Double.NaN;
  double vendorBipower = Double.NaN;
  double vendorQuarticity = Double.NaN;

  DayInputs(LocalDate date, SequencerSettings settings) {
    this.date = date;
    session = settings.calendar().session(date).orElse(null);
    close = settings.calendar().closingTime(date);
    finalAt = settings.finalAt(date);
  }

  boolean hasClose() {
    return !Double.isNaN(closingLogPrice) || !Double.isNaN(closingReturn);
  }

  /** An official close makes a session even where the calendar has none. */
  boolean isSession() {
    return session != null || hasClose();
  }

  Instant open() {
    return session == null ? close : session.open();
  }

  void save(StateWriter out) {
    out.writeDate(date)
        .writeBoolean(journaled)
        .writeBoolean(live)
        .writeDouble(closingLogPrice)
        .writeDouble(closingReturn);
    out.writeDouble(vendorVariance).writeDouble(vendorBipower).writeDouble(vendorQuarticity);
  }

  static DayInputs restore(SequencerSettings settings, StateReader in) {
    DayInputs day = new DayInputs(in.readDate(), settings);
    day.journaled = in.readBoolean();
    day.live = in.readBoolean();
    day.closingLogPrice = in.readDouble();
    day.closingReturn = in.readDouble();
    day.vendorVariance = in.readDouble();
    day.vendorBipower = in.readDouble();
    day.vendorQuarticity = in.readDouble();
    return day;
  }
}
