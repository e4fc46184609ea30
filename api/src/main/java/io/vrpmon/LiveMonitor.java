package io.vrpmon;

import io.vrpmon.internal.api.LiveFeed;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.replay.inputs.series.Unit;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/**
 * The service's monitor for one symbol and one model, fed by method calls. Not safe for several
 * threads at once.
 *
 * <p>Give events in order of time. A session's close and realized variance may come at any moment
 * before it ends. The monitor reads no clock: it moves on when a later event comes, or when it is
 * {@link #advanceTo told to}. An event that is late or impossible is left out, and the next {@link
 * #poll} warns of it.
 */
public final class LiveMonitor {
  private final LiveFeed feed;

  LiveMonitor(LiveFeed feed) {
    this.feed = feed;
  }

  /** Takes a trade, or the close of a bar at its end. */
  public void tick(Instant time, double price) {
    feed.accept(new MarketEvent.Tick(time, price, Double.NaN));
  }

  /**
   * Takes a reading of a volatility index.
   *
   * @param time when it was read; a closing value may be up to 30 minutes after the bell
   * @param days its tenor in calendar days, which is 30 for the VIX
   * @param points its level, such as 20.5
   */
  public void implied(Instant time, double days, double points) {
    ImpliedVariance reading =
        new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, days, Unit.POINTS.convert(points));
    feed.accept(new MarketEvent.ImpliedReport(time, List.of(reading), Double.NaN));
  }

  /** Takes the riskless rate in per cent, which holds until the next. */
  public void rate(Instant time, double perCent) {
    feed.accept(new MarketEvent.RateReport(time, Unit.PERCENT.convert(perCent)));
  }

  /** Takes a session's official closing price. */
  public void close(LocalDate date, double price) {
    feed.accept(new MarketEvent.SessionClose(feed.closingTime(date), date, price, Double.NaN));
  }

  /** Takes a vendor's realized variance of a whole session, as a daily variance such as 1e-4. */
  public void realized(LocalDate date, double variance) {
    feed.accept(
        new MarketEvent.RealizedReport(
            feed.closingTime(date),
            date,
            Unit.DAILY_VARIANCE.convert(variance),
            Double.NaN,
            Double.NaN));
  }

  /** The instant of a session's closing bell. */
  public Instant closingTime(LocalDate date) {
    return feed.closingTime(date);
  }

  /**
   * Says that every event up to an instant is in, so that the figures due by then are worked out.
   */
  public void advanceTo(Instant time) {
    feed.advanceTo(time);
  }

  /** Says that every event of a session is in, so that its final figures are worked out. */
  public void endSession(LocalDate date) {
    feed.advanceTo(feed.finalAt(date));
  }

  /**
   * The figures and alerts since the last poll, which may be none. The column "final" tells a
   * closed session from a nowcast.
   */
  public FilterResult poll() {
    return new FilterResult(feed.takeRows(), feed.takeRejections());
  }
}
