package io.vrpmon;

import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.files.DailyRow;
import io.vrpmon.internal.replay.history.MarketHistory;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;

/**
 * One market's closed sessions, in order of date: returns, and any realized and implied measures.
 * Immutable.
 */
public final class History {
  static {
    LibraryAccess.register(
        History.class,
        MarketHistory.class,
        market -> new History(market, List.of()),
        history -> history.market);
  }

  final MarketHistory market;
  private final List<String> notes;

  History(MarketHistory market, List<String> notes) {
    this.market = market;
    this.notes = List.copyOf(notes);
  }

  /**
   * Reads a daily file under the symbol SPX. {@link #reader} takes other symbols and other files.
   *
   * @param daily a table with a date column and any of close, return, rv, bv, iv_30d and other
   *     tenors, skew and rate
   */
  public static History read(Path daily) {
    return reader("SPX").daily(daily).read();
  }

  /**
   * Starts to read a market from files of any kind.
   *
   * @param symbol picks the rows of a file that holds several, and is part of the random seed
   */
  public static HistoryReader reader(String symbol) {
    return new HistoryReader(symbol);
  }

  /**
   * Starts to build a market from arrays.
   *
   * @param symbol is part of the random seed
   * @param dates every session, ascending; a day that is left out is a holiday
   */
  public static HistoryBuilder builder(String symbol, List<LocalDate> dates) {
    return new HistoryBuilder(symbol, dates);
  }

  /** The market's name. */
  public String symbol() {
    return market.symbol();
  }

  /** The number of sessions. */
  public int size() {
    return market.sessions().size();
  }

  /** The sessions' dates. */
  public List<LocalDate> dates() {
    return market.sessions().stream().map(Observation::date).toList();
  }

  /** The sessions up to and including a date. */
  public History until(LocalDate last) {
    return new History(market.between(LocalDate.MIN, last), notes);
  }

  /** The sessions from a date on. The first of them keeps its return. */
  public History since(LocalDate first) {
    return new History(market.between(first, LocalDate.MAX), notes);
  }

  /** The sessions in the columns and units of a daily file, with log returns in place of closes. */
  public Columns columns() {
    return new Columns(market.sessions().stream().map(DailyRow::of).toList());
  }

  /** What was skipped or assumed in reading, one sentence each. */
  public List<String> notes() {
    return notes;
  }

  /** The symbol and the number of sessions. */
  @Override
  public String toString() {
    return symbol() + ", " + size() + " sessions";
  }
}
