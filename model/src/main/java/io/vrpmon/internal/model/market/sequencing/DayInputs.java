package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent.RealizedReport;
import io.vrpmon.internal.model.market.events.MarketEvent.SessionClose;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What has come in about one date, other than ticks and implied figures. */
final class DayInputs {
  /** The most closes, and the most realized reports, that wait for the session's end. */
  private static final int MAX_WAITING = 16;

  final LocalDate date;
  final MarketCalendar.@Nullable Session session;
  final Instant close;
  final Instant finalAt;

  /**
   * The session's closes, in order of arrival. They are judged at the session's end, when the last
   * good one wins.
   */
  final List<SessionClose> closes = new ArrayList<>();

  final List<RealizedReport> reports = new ArrayList<>();

  /** Whether the journal holds an entry of this date. */
  boolean journaled;

  /** Whether anything came between the open and the bell, so that there is something to nowcast. */
  boolean live;

  DayInputs(LocalDate date, SequencerSettings settings) {
    this.date = date;
    session = settings.calendar().session(date).orElse(null);
    close = settings.calendar().closingTime(date);
    finalAt = settings.finalAt(date);
  }

  Instant open() {
    return session == null ? close : session.open();
  }

  void add(SessionClose next, Sequencer.Listener out) {
    closes.add(next);
    if (closes.size() > MAX_WAITING) {
      out.rejected(Rejection.replaced(closes.remove(0), date));
    }
  }

  void add(RealizedReport next, Sequencer.Listener out) {
    reports.add(next);
    if (reports.size() > MAX_WAITING) {
      out.rejected(Rejection.replaced(reports.remove(0), date));
    }
  }

  void save(StateWriter out) {
    out.writeDate(date).writeBoolean(journaled).writeBoolean(live);
    out.writeList(
        closes,
        (one, to) ->
            to.writeInstant(one.time()).writeDouble(one.price()).writeDouble(one.logReturn()));
    out.writeList(
        reports,
        (one, to) ->
            to.writeInstant(one.time())
                .writeDouble(one.variance())
                .writeDouble(one.bipower())
                .writeDouble(one.quarticity()));
  }

  static DayInputs restore(SequencerSettings settings, int format, StateReader in) {
    DayInputs day = new DayInputs(in.readDate(), settings);
    day.journaled = in.readBoolean();
    day.live = in.readBoolean();
    if (format == 1) {
      day.restoreFigures(in);
    } else {
      day.closes.addAll(
          in.readList(
              from ->
                  new SessionClose(
                      from.readInstant(), day.date, from.readDouble(), from.readDouble())));
      day.reports.addAll(in.readList(from -> day.readReport(from.readInstant(), from)));
    }
    return day;
  }

  /** Format 1 holds one close, as a log price and a return, and one report, with NaN for none. */
  private void restoreFigures(StateReader in) {
    double logPrice = in.readDouble();
    double logReturn = in.readDouble();
    if (!Double.isNaN(logPrice) || !Double.isNaN(logReturn)) {
      closes.add(new SessionClose(close, date, PortableMath.exp(logPrice), logReturn));
    }
    RealizedReport report = readReport(close, in);
    if (!Double.isNaN(report.variance()) || !Double.isNaN(report.bipower())) {
      reports.add(report);
    }
  }

  private RealizedReport readReport(Instant time, StateReader in) {
    return new RealizedReport(time, date, in.readDouble(), in.readDouble(), in.readDouble());
  }
}
