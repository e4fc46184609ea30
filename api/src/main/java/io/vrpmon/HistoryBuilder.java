package io.vrpmon;

import io.vrpmon.internal.api.DailyColumns;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.inputs.CalendarFile;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds a {@link History} from arrays, which have the names and units of a daily file's columns.
 * Each method but {@link #build} returns this builder.
 */
public final class HistoryBuilder {
  private final String symbol;
  private final DailyColumns columns;
  private ExchangeCalendar market = ExchangeCalendar.named("XNYS");

  HistoryBuilder(String symbol, List<LocalDate> dates) {
    this.symbol = symbol;
    columns = new DailyColumns(dates);
  }

  /**
   * Adds a column in its usual unit. One that does not look like that unit is refused.
   *
   * @param name close; return, a log return; rv or bv, daily variances; iv_30d, vs_6m or another
   *     tenor, in volatility points; skew, as Cboe's index; or rate, in per cent
   * @param values one for each date, NaN where missing
   */
  public HistoryBuilder column(String name, double[] values) {
    columns.put(name, values, null);
    return this;
  }

  /**
   * Adds a column in a stated unit.
   *
   * @param name as for {@link #column(String, double[])}
   * @param values one for each date, NaN where missing
   * @param unit such as annual-variance, annual-volatility or simple-percent
   */
  public HistoryBuilder column(String name, double[] values, String unit) {
    columns.put(name, values, unit);
    return this;
  }

  /**
   * Names the market whose hours and later holidays a {@link LiveMonitor} follows: as for {@link
   * HistoryReader#market}. The default is XNYS.
   */
  public HistoryBuilder market(String name) {
    market = CalendarFile.orNamed(name);
    return this;
  }

  /** Makes the history. Its {@link History#notes notes} tell of any value that was left out. */
  public History build() {
    List<String> notes = new ArrayList<>();
    MarketHistory sessions = columns.history(symbol, market, notes::add);
    return new History(sessions, notes);
  }
}
