package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The rows of a table that are about one symbol. */
public record SymbolRows(Table table, int column, String key) {
  private static final List<String> NAMES =
      List.of("underlying", "underlyingsymbol", "ticker", "symbol", "symroot", "sym");
  private static final int MAX_LISTED = 10;

  /** A file of one symbol is read whole, whatever it calls it. */
  public static SymbolRows of(Table table, String symbol) {
    return of(table, symbol, NAMES);
  }

  public static SymbolRows of(Table table, String symbol, List<String> columnNames) {
    int column = table.find(columnNames);
    String wanted = Table.key(symbol);
    // A column named "underlying" may hold its price instead.
    boolean prices =
        column != Table.ABSENT
            && table.sample().stream().anyMatch(row -> row.cell(column).matches("\\d+[.,]\\d+"));
    if (column == Table.ABSENT || prices) {
      return new SymbolRows(table, Table.ABSENT, wanted);
    }
    Set<String> seen = new TreeSet<>();
    try (Cursor<Row> rows = table.rows()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        String cell = row.cell(column);
        if (!cell.isEmpty()
            && !seen.contains(cell)
            && (seen.size() < MAX_LISTED || Table.key(cell).equals(wanted))) {
          seen.add(cell);
        }
      }
    }
    Set<String> keys = seen.stream().map(Table::key).collect(Collectors.toSet());
    if (keys.size() <= 1) {
      seen.stream()
          .filter(name -> !Table.key(name).equals(wanted))
          .findFirst()
          .ifPresent(
              name ->
                  table.note(
                      "its rows are of %s, and are taken for %s; see --symbol"
                          .formatted(Table.shorten(name), symbol)));
      return new SymbolRows(table, Table.ABSENT, wanted);
    }
    if (!keys.contains(wanted)) {
      throw table.error(
          "holds several symbols (%s) and not %s; pick one with --symbol"
              .formatted(
                  seen.stream().map(Table::shorten).collect(Collectors.joining(", ")), symbol));
    }
    table.note("reading only the rows of " + symbol);
    return new SymbolRows(table, column, wanted);
  }

  public Cursor<Row> open() {
    return column == Table.ABSENT
        ? table.rows()
        : table.rows().map(row -> Table.key(row.cell(column)).equals(key) ? row : null);
  }
}
