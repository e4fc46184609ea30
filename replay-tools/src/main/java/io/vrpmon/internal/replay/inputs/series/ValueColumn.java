package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A column that holds a series, with its rows, its times and a known unit. */
public record ValueColumn(
    SymbolRows rows, TimeColumn time, int column, InputSeries series, Unit unit) {
  /** The unit is judged from at most this many rows. */
  private static final int UNIT_SAMPLE_ROWS = 20_000;

  /** Takes the stated unit, or the usual one if the values bear it out. */
  public static ValueColumn of(
      SymbolRows rows, TimeColumn time, int column, InputSeries series, DeclaredUnits declared) {
    Quantity quantity = series.quantity();
    Optional<Unit> stated = declared.of(series);
    var usual = new ValueColumn(rows, time, column, series, stated.orElse(quantity.units().get(0)));
    if (quantity != Quantity.CLOSE) {
      if (stated.isEmpty()) {
        usual.confirmUnit();
      }
      String unit = usual.unit().label();
      rows.table().report("unit of " + series.label(), unit, "--unit", series.label() + "=" + unit);
    }
    return usual;
  }

  public Table table() {
    return rows.table();
  }

  /** Whether the row lies below the end of this series, which others beside it may outlast. */
  public boolean isBlank(Row row) {
    return !row.startsWithDigit(time.date())
        && Table.isMissing(row.cell(time.date()))
        && Table.isMissing(row.cell(column));
  }

  /** The value in the product's unit; NaN if the cell is empty. */
  public double read(Row row) {
    double written = written(row);
    double value = unit.convert(written);
    if (!Double.isNaN(written) && !series.quantity().admits(value)) {
      throw table()
          .error(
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
    return table().number(row, column)
        * (unit.isPerCent() && row.cell(column).endsWith("%") ? 100 : 1);
  }

  private void confirmUnit() {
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
      throw table()
          .error(
              first,
              column,
              "and the values below it do not look like the usual unit, %s; state the unit with --unit %s=UNIT, one of %s"
                  .formatted(unit.label(), quantity.label(), DeclaredUnits.choices(quantity)));
    }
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
