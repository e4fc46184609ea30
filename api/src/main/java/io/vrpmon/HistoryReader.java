package io.vrpmon;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.inputs.CalendarFile;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.series.Choices;
import io.vrpmon.internal.replay.inputs.series.DeclaredUnits;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.Timestamp;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link History} from files as their publishers offer them, gzipped or not. Each method is
 * the command line's input option of the same name, and returns this reader.
 */
public final class HistoryReader {
  private final String symbol;
  private final List<InputFile> files = new ArrayList<>();
  private final Map<String, String> units = new LinkedHashMap<>();
  private final List<LocalDate> closures = new ArrayList<>();
  private final List<String> columns = new ArrayList<>();
  private @Nullable String market;
  private @Nullable ZoneId zone;
  private ReadingRules.@Nullable DateOrder dateOrder;
  private ReadingRules.@Nullable DecimalMark decimalMark;
  private InputSettings.@Nullable BarTime barTime;
  private @Nullable Timestamp asOf;

  HistoryReader(String symbol) {
    this.symbol = symbol;
  }

  /** Adds a table with a date column and any of the series that {@link #series} names. */
  public HistoryReader daily(Path file) {
    return add(InputFile.daily(new FileColumn(file, null)));
  }

  /**
   * Adds one daily series, which replaces that column of a daily table.
   *
   * @param name close, rv, bv, skew, rate, a volatility index such as iv_30d, or a swap rate such
   *     as vs_6m
   * @param file holds the series; closes may be given as returns
   */
  public HistoryReader series(String name, Path file) {
    return add(InputFile.series(InputSeries.required(name), new FileColumn(file, null)));
  }

  /** Adds trades or bars, from a file or a folder. They give returns and realized measures. */
  public HistoryReader ticks(Path fileOrFolder) {
    return add(InputFile.ticks(new FileColumn(fileOrFolder, null)));
  }

  /**
   * Adds intraday readings of a volatility index.
   *
   * @param name its tenor, as iv_30d
   * @param fileOrFolder holds the readings
   */
  public HistoryReader impliedTicks(String name, Path fileOrFolder) {
    InputSeries series = InputSeries.required(name);
    if (series.days() == 0) {
      throw new InvalidInputException(
          "implied ticks are named by a tenor, as iv_30d, not '" + name + "'");
    }
    return add(InputFile.intraday(series, new FileColumn(fileOrFolder, null)));
  }

  /** Adds option quotes, from a file or a folder. */
  public HistoryReader chain(Path fileOrFolder) {
    return add(InputFile.chains(new FileColumn(fileOrFolder, null)));
  }

  /** Adds splits, dividends and futures rolls, which then leave no return. */
  public HistoryReader adjustments(Path file) {
    return add(InputFile.adjustments(new FileColumn(file, null)));
  }

  /**
   * Adds scheduled events, such as earnings, as a table of date, kind and perhaps time and symbol.
   */
  public HistoryReader events(Path file) {
    return add(InputFile.events(new FileColumn(file, null)));
  }

  /** Picks the column of the file that was added last, by its name or by its number from 1. */
  public HistoryReader column(String name) {
    if (files.isEmpty()) {
      throw new InvalidInputException("add a file before picking its column");
    }
    InputFile last = files.remove(files.size() - 1);
    return add(new InputFile(last.kind(), last.series(), new FileColumn(last.file().path(), name)));
  }

  /**
   * Names a column of the files.
   *
   * @param role what it holds, such as time, close, iv_30d or bid
   * @param name its name, or its number from 1
   */
  public HistoryReader column(String role, String name) {
    columns.add(role + "=" + name);
    return this;
  }

  /**
   * Names the market: an exchange's code such as XEUR, a .calendar file, or a zone and hours such
   * as {@code Asia/Seoul,09:00-15:30}. The default is XNYS, with the holidays that daily prices
   * show if they are plainly of elsewhere.
   */
  public HistoryReader market(String name) {
    market = name;
    return this;
  }

  /** Adds a date on which the market was closed, though its calendar has a session. */
  public HistoryReader closed(LocalDate date) {
    closures.add(date);
    return this;
  }

  /** Sets the zone of times that carry none. The default is the market's. */
  public HistoryReader zone(ZoneId ofBareTimes) {
    zone = ofBareTimes;
    return this;
  }

  /**
   * States a series' unit where it is not the usual one, as in {@code unit("rv",
   * "annual-variance")}.
   */
  public HistoryReader unit(String series, String unit) {
    units.put(series, unit);
    return this;
  }

  /** Says day-first or month-first, where a file's dates do not show it. */
  public HistoryReader dateOrder(String order) {
    dateOrder = Choices.of(ReadingRules.DateOrder.values(), order, "the date order");
    return this;
  }

  /** Says point or comma, where a file's numbers do not show their decimal mark. */
  public HistoryReader decimal(String mark) {
    decimalMark = Choices.of(ReadingRules.DecimalMark.values(), mark, "the decimal mark");
    return this;
  }

  /** Says whether a bar's time marks its start or its end, where the file does not show it. */
  public HistoryReader barTime(String edge) {
    barTime = Choices.of(InputSettings.BarTime.values(), edge, "a bar's time");
    return this;
  }

  /** Says when a single chain was quoted, where its file does not. */
  public HistoryReader asOf(Instant quoted) {
    asOf = Timestamp.ofOption(quoted.toString(), "the time of the chain");
    return this;
  }

  /**
   * Reads and checks the files.
   *
   * @throws IllegalArgumentException with the file, the line and the cause, if one cannot be used
   */
  public History read() {
    MarketCalendar calendar =
        CalendarFile.orNamed(Objects.requireNonNullElse(market, "XNYS")).withClosures(closures);
    List<String> notes = new ArrayList<>();
    InputSettings settings =
        new InputSettings(
            symbol,
            calendar,
            Holidays.of(market),
            zone,
            new ReadingRules(dateOrder, decimalMark, notes::add).withColumns(columns),
            new DeclaredUnits(units),
            barTime,
            asOf);
    MarketHistory sessions = MarketHistory.of(new MarketData(files, settings, null, null));
    return new History(sessions, notes);
  }

  private HistoryReader add(InputFile file) {
    files.add(file);
    return this;
  }
}
