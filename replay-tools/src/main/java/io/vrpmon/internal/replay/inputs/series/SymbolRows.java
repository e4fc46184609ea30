package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The rows of a table that are about one symbol.
 *
 * @param column absent if all rows are
 * @param keys the spellings of the symbol, as {@link Table#key}s
 * @param others a few of the symbols that are left out
 */
public record SymbolRows(Table table, int column, Set<String> keys, List<String> others) {
  private static final List<String> NAMES =
      List.of("underlying", "underlyingsymbol", "ticker", "symbol", "symroot", "sym");
  private static final int MAX_LISTED = 10;
  private static final int MAX_REMEMBERED = 20_000;
  private static final int SAMPLE_ROWS = 200;

  static SymbolRows all(Table table) {
    return new SymbolRows(table, Table.ABSENT, Set.of(), List.of());
  }

  /** The column of symbols that the user named, or that has a usual name. */
  public static int columnIn(Table table) {
    return columnIn(table, NAMES);
  }

  public static int columnIn(Table table, List<String> names) {
    return table
        .stated("symbol")
        .orElseGet(
            () -> {
              int column = table.find(names);
              // A column named "underlying" may hold its price, and one under a header of two rows
              // the dates.
              boolean other =
                  column != Table.ABSENT
                      && (table.shows(column, cell -> cell.matches("\\d+[.,]\\d+"))
                          || TimeColumn.all(table).contains(column));
              return other ? Table.ABSENT : column;
            });
  }

  /**
   * Picks the symbol's rows. A file of one symbol is read whole, whatever it calls it.
   *
   * @param keys the symbol's spellings
   * @param remedy how the user picks another symbol
   */
  public static SymbolRows of(
      Table table, int column, String symbol, Set<String> keys, String remedy) {
    if (column == Table.ABSENT) {
      return all(table);
    }
    table.report("symbol", column);
    SortedMap<String, String> others = new TreeMap<>();
    boolean found = false;
    String last = "";
    try (Cursor<Row> rows = table.rows()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        String cell = row.cell(column);
        if (!cell.isEmpty() && !cell.equals(last)) {
          last = cell;
          found |= keys.contains(Table.key(cell));
          if (!keys.contains(Table.key(cell)) && others.size() < MAX_LISTED) {
            others.putIfAbsent(Table.key(cell), Table.shorten(cell));
          }
        }
      }
    }
    List<String> names = List.copyOf(others.values());
    if (names.size() + (found ? 1 : 0) <= 1) {
      names.forEach(
          name ->
              table.note(
                  "its rows are of %s, and are taken for %s; see --symbol"
                      .formatted(name, symbol)));
      return all(table);
    }
    if (!found) {
      throw table.error(
          "holds several symbols (%s) in the column %s, and not %s; pick one with %s"
              .formatted(String.join(", ", names), table.label(column), symbol, remedy));
    }
    table.note(
        "reading only the rows of %s, and not those of %s"
            .formatted(symbol, String.join(", ", names)));
    return new SymbolRows(table, column, keys, names);
  }

  public Cursor<Row> open() {
    if (column == Table.ABSENT) {
      return table.rows();
    }
    Map<String, Boolean> wanted = new HashMap<>();
    return table
        .rows()
        .map(
            row -> {
              if (wanted.size() > MAX_REMEMBERED) {
                wanted.clear();
              }
              return wanted.computeIfAbsent(
                      row.cell(column), cell -> keys.contains(Table.key(cell)))
                  ? row
                  : null;
            });
  }

  /** The first of these rows. */
  public List<Row> sample() {
    List<Row> sample = new ArrayList<>();
    try (Cursor<Row> rows = open()) {
      for (Row row = rows.next();
          row != null;
          row = sample.size() < SAMPLE_ROWS ? rows.next() : null) {
        sample.add(row);
      }
    }
    return sample;
  }
}
