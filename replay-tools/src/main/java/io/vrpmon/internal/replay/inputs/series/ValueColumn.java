package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A column that holds a series, in a known unit. */
public record ValueColumn(Table table, int column, InputSeries series, Unit unit) {
  /** The unit is judged from at most this many rows. */
  private static final int UNIT_SAMPLE_ROWS = 20_000;

  /**
   * Finds the one series of a file: by {@code #COLUMN}, by name, or as its only column of numbers.
   */
  public static ValueColumn find(
      SymbolRows rows,
      TimeColumn time,
      FileColumn file,
      InputSeries series,
      InputSettings settings) {
    Table table = rows.table();
    List<Integer> numeric =
        table.columns().stream().filter(c -> !time.uses(c) && table.isNumeric(c)).toList();
    boolean prices = series.quantity() == Quantity.CLOSE;
    int column = file.columnIn(table);
    if (column == Table.ABSENT) {
      List<String> names = new ArrayList<>(series.quantity().aliases());
      if (prices) {
        names.addAll(Quantity.RETURN.aliases());
        names.add(Table.key(settings.symbol()));
      } else if (holdsOtherMeasures(table)) {
        names.removeAll(Quantity.CLOSE.aliases());
      }
      table.columns().stream().filter(time::uses).forEach(c -> names.remove(table.keys().get(c)));
      column = byName(rows, series, names, numeric);
    }
    boolean returns = prices && Quantity.RETURN.aliases().contains(table.keys().get(column));
    return of(rows, column, returns ? InputSeries.of(Quantity.RETURN) : series, settings.units());
  }

  /** Takes the stated unit, or the usual one if the values bear it out. */
  public static ValueColumn of(
      SymbolRows rows, int column, InputSeries series, DeclaredUnits declared) {
    Quantity quantity = series.quantity();
    Optional<Unit> stated = declared.of(series);
    var usual =
        new ValueColumn(rows.table(), column, series, stated.orElse(quantity.units().get(0)));
    if (stated.isEmpty() && quantity != Quantity.CLOSE) {
      usual.confirmUnit(rows);
    }
    return usual;
  }

  /** The value in the product's unit; NaN if the cell is empty. */
  public double read(Row row) {
    double written = written(row);
    double value = unit.convert(written);
    if (!Double.isNaN(written) && !series.quantity().admits(value)) {
      throw table.error(
          row,
          column,
          "is impossible"
              + (unit == series.quantity().units().get(0) ? "" : " as " + unit.label())
              + ": "
              + series.quantity().range());
    }
    return value;
  }

  private double written(Row row) {
    return table.number(row, column)
        * (unit.isPerCent() && row.cell(column).endsWith("%") ? 100 : 1);
  }

  private void confirmUnit(SymbolRows rows) {
    DoubleStream.Builder values = DoubleStream.builder();
    Row first = null;
    try (Cursor<Row> cursor = rows.open()) {
      int count = 0;
      for (Row row = cursor.next(); row != null && count < UNIT_SAMPLE_ROWS; row = cursor.next()) {
        double value = written(row);
        // A value with a per cent sign states its own unit.
        if (!Double.isNaN(value) && !row.cell(column).endsWith("%")) {
          first = first == null ? row : first;
          values.add(value);
          count++;
        }
      }
    }
    Quantity quantity = series.quantity();
    if (first != null && !quantity.looksUsual(values.build().toArray())) {
      throw table.error(
          first,
          column,
          "and the values below it do not look like the usual unit, %s; state the unit with --unit %s=UNIT, one of %s"
              .formatted(unit.label(), quantity.label(), DeclaredUnits.choices(quantity)));
    }
  }

  /** Beside columns such as rv or iv_30d, "close" is the underlying's price. */
  private static boolean holdsOtherMeasures(Table table) {
    return table.columns().stream()
        .flatMap(column -> InputSeries.named(table.label(column)).stream())
        .anyMatch(series -> series.quantity() != Quantity.CLOSE);
  }

  private static int byName(
      SymbolRows rows, InputSeries series, List<String> names, List<Integer> numeric) {
    Table table = rows.table();
    int column =
        table.columns().stream()
            .filter(
                c ->
                    InputSeries.named(table.label(c)).equals(Optional.of(series))
                        && series.days() > 0)
            .findFirst()
            .orElseGet(() -> table.find(names));
    if (column == Table.ABSENT && numeric.size() != 1) {
      throw table.error(
          numeric.isEmpty()
              ? "has no column of numbers"
              : "it is unclear which of %s to read; pick one like %s#%s"
                  .formatted(
                      table.labels(numeric), table.name(), table.hasHeader() ? "COLUMN" : "2"));
    }
    if (column == Table.ABSENT) {
      return numeric.get(0);
    }
    if (table.keys().get(column).equals("close")) {
      requireAdjustedAlike(rows, column);
    }
    if (numeric.size() > 1 && !List.of("close", "price").contains(table.keys().get(column))) {
      table.note("reading the column " + table.label(column) + "; FILE#COLUMN picks another");
    }
    return column;
  }

  /**
   * An index's adjusted close is its close; a share's is not, and only the user knows which is
   * meant.
   */
  public static void requireAdjustedAlike(SymbolRows rows, int close) {
    Table table = rows.table();
    int adjusted = table.find(List.of("adjclose", "adjustedclose"));
    if (adjusted != Table.ABSENT) {
      rows.open()
          .drain(
              row -> {
                if (Math.abs(table.number(row, close) / table.number(row, adjusted) - 1) > 1e-6) {
                  throw table.error(
                      row,
                      "%s and %s differ; pick one like '%s#%s'"
                          .formatted(
                              table.label(close),
                              table.label(adjusted),
                              table.name(),
                              table.label(adjusted)));
                }
              });
    }
  }
}
