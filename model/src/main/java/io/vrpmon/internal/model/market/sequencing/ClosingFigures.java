package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.market.events.MarketEvent.RealizedReport;
import io.vrpmon.internal.model.market.events.MarketEvent.SessionClose;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.sequencing.CrossCheck.Prices;
import java.util.List;

/**
 * Chooses among the closes and realized reports of a session that is ending. The last one that the
 * other channels believe wins, and each of the rest is reported.
 */
final class ClosingFigures {
  /** A close as a log price and a log return, each NaN when not known. */
  record Close(double logPrice, double logReturn) {
    static final Close NONE = new Close(Double.NaN, Double.NaN);

    boolean isKnown() {
      return !Double.isNaN(logPrice) || !Double.isNaN(logReturn);
    }
  }

  private final DayInputs day;
  private final PreviousClose previous;
  private final CrossCheck check;
  private final Prices ticks;
  private final Sequencer.Listener out;

  ClosingFigures(
      DayInputs day,
      PreviousClose previous,
      CrossCheck check,
      Prices ticks,
      Sequencer.Listener out) {
    this.day = day;
    this.previous = previous;
    this.check = check;
    this.ticks = ticks;
    this.out = out;
  }

  /** The close that came last, believed or not. */
  Close lastClose() {
    return day.closes.isEmpty() ? Close.NONE : measure(day.closes.get(day.closes.size() - 1));
  }

  /** What prices say before any is judged: the ticks, or failing them the last figures sent. */
  Prices prices() {
    double reported = Double.NaN;
    for (RealizedReport report : day.reports) {
      reported = given(report.variance(), reported);
    }
    return new Prices(
        given(ticks.logReturn(), lastClose().logReturn()),
        given(ticks.realizedVariance(), reported));
  }

  /** Vendors send variance and bipower in one report or in two, so each is chosen on its own. */
  RealizedMeasures chooseRealized(List<ImpliedVariance> implied) {
    var others = new Prices(prices().logReturn(), ticks.realizedVariance());
    double variance = Double.NaN;
    double bipower = Double.NaN;
    double quarticity = Double.NaN;
    for (int i = day.reports.size() - 1; i >= 0; i--) {
      RealizedReport report = day.reports.get(i);
      double larger = Math.max(given(report.variance(), 0), given(report.bipower(), 0));
      if (day.session == null && day.closes.isEmpty()) {
        String fault = day.date + " has no close and is not a session of this market";
        out.rejected(new Rejection(report, Rejection.Kind.NO_SESSION, fault));
      } else if (!adds(report.variance(), variance) && !adds(report.bipower(), bipower)) {
        out.rejected(Rejection.replaced(report, day.date));
      } else if (!check.believesRealized(larger, others, implied)) {
        out.rejected(
            Rejection.unconfirmed(
                report, "the realized volatility of %.4g%%", 100 * Math.sqrt(larger)));
      } else {
        variance = given(variance, report.variance());
        bipower = given(bipower, report.bipower());
        quarticity = given(quarticity, report.quarticity());
      }
    }
    return new RealizedMeasures(variance, bipower, quarticity, Double.NaN, Double.NaN, 0, 1);
  }

  Close chooseClose(double realizedVariance, List<ImpliedVariance> implied) {
    var others = new Prices(ticks.logReturn(), realizedVariance);
    Close chosen = Close.NONE;
    for (int i = day.closes.size() - 1; i >= 0; i--) {
      SessionClose event = day.closes.get(i);
      Close close = measure(event);
      if (chosen.isKnown()) {
        out.rejected(Rejection.replaced(event, day.date));
      } else if (Math.abs(close.logReturn()) > Plausibility.MAX_LOG_RETURN) {
        String fault =
            "the close of "
                + event.price()
                + " is over seven times, or under a seventh of, the one before";
        out.rejected(new Rejection(event, Rejection.Kind.IMPOSSIBLE, fault));
      } else if (!check.believesClose(close.logReturn(), others, implied)) {
        double percent = 100 * (PortableMath.exp(close.logReturn()) - 1);
        out.rejected(Rejection.unconfirmed(event, "the close's move of %+.1f%%", percent));
      } else {
        chosen = close;
      }
    }
    return chosen;
  }

  private Close measure(SessionClose close) {
    double logPrice =
        Double.isNaN(close.price())
            ? previous.prices().official() + close.logReturn()
            : PortableMath.log(close.price());
    return new Close(logPrice, given(close.logReturn(), previous.returnToOfficial(logPrice)));
  }

  private static boolean adds(double offered, double chosen) {
    return !Double.isNaN(offered) && Double.isNaN(chosen);
  }

  private static double given(double first, double second) {
    return Double.isNaN(first) ? second : first;
  }
}
