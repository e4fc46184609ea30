package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.table.Cursor;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns bars into prints: each close at the bar's end, when it became known, and the open too where
 * a bar begins a session or follows a gap.
 */
final class BarPrints implements Cursor<Print> {
  private final Cursor<Print> bars;
  private final Duration length;
  private final Duration lag;
  private final MarketCalendar calendar;
  private Instant lastEnd = Instant.MIN;
  private @Nullable Print waiting;

  /** Takes bars in time order, each ending {@code lag} after its time. */
  BarPrints(Cursor<Print> bars, Duration length, Duration lag, MarketCalendar calendar) {
    this.bars = bars;
    this.length = length;
    this.lag = lag;
    this.calendar = calendar;
  }

  @Override
  public @Nullable Print next() {
    Print due = waiting;
    waiting = null;
    Print bar = due == null ? bars.next() : null;
    if (bar == null) {
      return due;
    }
    Instant start = bar.time().plus(lag).minus(length);
    Optional<MarketCalendar.Session> session =
        calendar.session(calendar.dateAt(start.plusNanos(1)));
    // The session's last bar may be cut short by the close.
    Instant full = start.plus(length);
    Instant end =
        session
            .map(MarketCalendar.Session::close)
            .filter(close -> start.isBefore(close) && close.isBefore(full))
            .orElse(full);
    boolean fresh =
        start.isAfter(lastEnd)
            || (start.equals(lastEnd)
                && session.filter(hours -> hours.open().equals(start)).isPresent());
    lastEnd = end;
    Print close = new Print(end, bar.value(), Double.NaN);
    boolean early = session.filter(hours -> start.isBefore(hours.open())).isPresent();
    // A return that ends at the open or before it is the night's, and needs no start.
    if (!fresh || Double.isNaN(bar.open()) || (early && bar.open() == 0)) {
      return close;
    }
    waiting = close;
    // Where one session closes as the next opens, a print at that instant would end the first.
    boolean rollsOver =
        session.filter(hours -> calendar.startOf(hours.date()).isAfter(start)).isPresent();
    return new Print(rollsOver ? start.plusMillis(1) : start, bar.open(), Double.NaN);
  }

  @Override
  public void close() {
    bars.close();
  }
}
