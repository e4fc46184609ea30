package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A file narrowed to one instrument, which may have its own rows or its own group of columns.
 * {@code FILE#NAME} names a column, such a group, or a symbol in the rows.
 */
public final class SeriesTable {
  private final InputSettings settings;
  private final Table whole;
  private final Table table;
  private final int picked;
  private final int symbolColumn;
  private final String symbol;
  private final boolean symbolPicked;
  private final InputSeries series;

  /** The series is the one that {@code FILE#NAME} speaks of. */
  public SeriesTable(FileColumn file, InputSeries series, InputSettings settings) {
    this.settings = settings;
    this.series = series;
    whole = Table.open(file.path(), settings.rules());
    whole.report("format", whole.format());
    String name = file.column();
    String group = group(name);
    table = group.isEmpty() ? whole : whole.only(column -> whole.group(column).equals(group));
    boolean open = name != null && !isCalled(group, name);
    picked =
        name == null || !open
            ? Table.ABSENT
            : whole.named(name) != Table.ABSENT ? whole.named(name) : table.named(name);
    symbolPicked = open && picked == Table.ABSENT;
    symbol = name != null && symbolPicked ? name : settings.symbol();
    symbolColumn = symbolPicked ? columnHolding(symbol) : SymbolRows.columnIn(table);
  }

  /** The instrument's columns. */
  public Table table() {
    return table;
  }

  /** The file with all its columns, among which the dates are. */
  public Table whole() {
    return whole;
  }

  /** The column that {@code FILE#NAME} picks, or {@link Table#ABSENT}. */
  public int picked() {
    return picked;
  }

  /** Finds the one series that is wanted of the file, and its times. */
  public ValueColumn single(boolean intraday) {
    TimeColumn main = intraday ? TimeColumn.ofIntraday(whole, Table.ABSENT) : TimeColumn.of(whole);
    SeriesSearch search = new SeriesSearch(table, main, symbolColumn, series, settings);
    int stated = picked != Table.ABSENT ? picked : search.stated();
    int column = stated != Table.ABSENT ? stated : search.byName();
    TimeColumn own = TimeColumn.ofSeries(whole, column);
    TimeColumn time =
        own.date() == TimeColumn.of(whole).date()
            ? main
            : intraday ? TimeColumn.ofIntraday(whole, column) : own;
    SymbolRows rows = rows(time.reported(), column);
    if (stated == Table.ABSENT) {
      requireNoPrices(rows, column);
      if (table.keys().get(column).equals("close")) {
        ValueColumn.requireAdjustedAlike(rows, column);
      }
    }
    InputSeries held = search.heldIn(rows, column);
    return ValueColumn.of(rows, time, table.report(held.label(), column), held, settings.units());
  }

  /** The instrument's rows, which these values may show to be mixed with another's. */
  public SymbolRows rows(TimeColumn time, int values) {
    String remedy =
        series.quantity() == Quantity.CLOSE
            ? "--symbol"
            : "--symbol or " + table.name() + "#SYMBOL";
    Set<String> keys = Set.of(Table.key(symbol));
    SymbolRows rows = SymbolRows.of(table, symbolColumn, symbol, keys, remedy);
    if (table.stated("symbol").isPresent()) {
      return rows;
    }
    int found = InstrumentSearch.in(rows, time, values, symbol);
    if (found != Table.ABSENT && rows.column() != Table.ABSENT) {
      throw table.error(
          "the column %s tells several instruments apart among the rows of %s; keep one of them, or read them as one with --column symbol=%s"
              .formatted(table.label(found), symbol, rows.column() + 1));
    }
    return found == Table.ABSENT
        ? rows
        : SymbolRows.of(
            table, found, symbol, keys, remedy + ", or read them as one with --column symbol=none");
  }

  /** Among the rows of several symbols, the underlying's close is its price. */
  private void requireNoPrices(SymbolRows rows, int column) {
    if (series.quantity() == Quantity.CLOSE
        || rows.column() == Table.ABSENT
        || symbolPicked
        || VolatilityIndex.days(symbol).isPresent()) {
      return;
    }
    List<String> indices =
        rows.others().stream().filter(other -> VolatilityIndex.names(other, series)).toList();
    String key = table.keys().get(column);
    boolean ownName =
        key.startsWith(series.quantity().label()) || VolatilityIndex.days(key).isPresent();
    if (Quantity.CLOSE.aliases().contains(key) || (!indices.isEmpty() && !ownName)) {
      throw table.error(
          "in the rows of %s, %s is likely its price; pick the symbol of the series like '%s#%s', or else the column like '%s#%s'"
              .formatted(
                  symbol,
                  table.label(column),
                  table.name(),
                  indices.isEmpty() ? "SYMBOL" : indices.get(0),
                  table.name(),
                  table.label(column)));
    }
  }

  /** The group of columns to read; empty if the header has no groups. */
  private String group(@Nullable String name) {
    List<Integer> times = TimeColumn.all(whole);
    List<String> groups =
        whole.columns().stream()
            .filter(column -> !times.contains(column) && !whole.keys().get(column).isEmpty())
            .map(whole::group)
            .filter(group -> !group.isEmpty())
            .distinct()
            .toList();
    if (groups.size() < 2) {
      return "";
    }
    int column = name != null ? whole.named(name) : Table.ABSENT;
    column = column != Table.ABSENT ? column : SeriesSearch.stated(whole, series, settings);
    if (name != null && groups.stream().anyMatch(group -> isCalled(group, name))) {
      return groups.stream().filter(group -> isCalled(group, name)).findFirst().orElseThrow();
    }
    if (column != Table.ABSENT) {
      return whole.group(column);
    }
    List<String> fitting =
        groups.stream()
            .filter(
                group ->
                    series.quantity() == Quantity.CLOSE
                        ? isCalled(group, settings.symbol())
                        : VolatilityIndex.names(group, series))
            .toList();
    if (fitting.size() != 1) {
      throw whole.error(
          "has columns of several symbols (%s); pick one like '%s#%s'"
              .formatted(
                  groups.stream().limit(10).map(Table::shorten).collect(Collectors.joining(", ")),
                  whole.name(),
                  Table.shorten(groups.get(0))));
    }
    whole.note("reading the columns of " + Table.shorten(fitting.get(0)));
    return fitting.get(0);
  }

  /** A ticker may be followed by its market and kind, as in "SPX Index". */
  private static boolean isCalled(String group, String name) {
    String key = Table.key(name);
    return !key.isEmpty()
        && (Table.key(group).equals(key) || Table.key(group.split(" ", 2)[0]).equals(key));
  }

  private int columnHolding(String name) {
    int named = SymbolRows.columnIn(table);
    List<Integer> words =
        table.columns().stream()
            .filter(column -> column == named || !table.isNumeric(column))
            .toList();
    String key = Table.key(name);
    try (Cursor<Row> rows = table.rows()) {
      for (Row row = rows.next(); row != null && !key.isEmpty(); row = rows.next()) {
        for (int column : words) {
          if (Table.key(row.cell(column)).equals(key)) {
            return column;
          }
        }
      }
    }
    throw table.error(
        "has no column '%s'; it has %s"
            .formatted(Table.shorten(name), table.labels(table.columns())));
  }
}
