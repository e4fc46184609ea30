package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.SeriesTable;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the series of a file in the product's own daily layout. */
final class DailyLayout {
  private static final InputSeries CLOSE = InputSeries.of(Quantity.CLOSE);

  private DailyLayout() {}

  /** {@code #COLUMN} names the file's prices. */
  static List<ValueColumn> of(FileColumn file, InputSettings settings) {
    SeriesTable source = new SeriesTable(file, CLOSE, settings);
    Table table = source.table();
    TimeColumn time = TimeColumn.of(source.whole());
    SortedMap<InputSeries, Integer> stated = new TreeMap<>();
    for (String role : settings.rules().columns().roles()) {
      InputSeries.named(role)
          .ifPresent(series -> table.stated(role).ifPresent(column -> stated.put(series, column)));
    }
    if (source.picked() != Table.ABSENT) {
      stated.put(CLOSE, source.picked());
    }
    SortedMap<InputSeries, Integer> found = byName(table, stated);
    if (found.isEmpty()) {
      throw table.error(
          "has none of the columns close, return, rv, bv, iv_<tenor>, vs_<tenor>, skew and rate; it has %s; name them like --column close=NAME"
              .formatted(table.labels(table.columns())));
    }
    int first = Objects.requireNonNull(found.get(found.firstKey()));
    SymbolRows rows = source.rows(TimeColumn.ofSeries(source.whole(), first), first);
    if (found.containsKey(CLOSE) && !stated.containsKey(CLOSE)) {
      ValueColumn.requireAdjustedAlike(rows, first);
    }
    List<ValueColumn> columns = new ArrayList<>();
    found.forEach(
        (series, column) ->
            columns.add(
                ValueColumn.of(
                    rows,
                    TimeColumn.ofSeries(source.whole(), column),
                    table.report(series.label(), column),
                    series,
                    settings.units())));
    if (columns.stream().allMatch(column -> column.time().equals(time))) {
      time.reported();
    }
    noteIgnored(table, columns);
    return columns;
  }

  private static SortedMap<InputSeries, Integer> byName(
      Table table, Map<InputSeries, Integer> stated) {
    SortedMap<InputSeries, Integer> found = new TreeMap<>();
    for (int column : table.columns()) {
      Integer twin =
          InputSeries.named(table.heading(column))
              .filter(named -> !stated.containsKey(named) && !stated.containsValue(column))
              .map(named -> found.put(named, column))
              .orElse(null);
      if (twin != null) {
        throw table.error(
            "the columns %s and %s hold the same series; remove one, or pick one with --column"
                .formatted(table.label(twin), table.label(column)));
      }
    }
    found.putAll(stated);
    found.values().removeIf(column -> column == Table.ABSENT);
    return found;
  }

  private static void noteIgnored(Table table, List<ValueColumn> read) {
    List<Integer> ignored =
        table.columns().stream()
            .filter(
                c ->
                    read.stream()
                        .noneMatch(
                            used ->
                                used.column() == c
                                    || used.time().uses(c)
                                    || used.rows().column() == c))
            // A simulated file carries its true states.
            .filter(c -> !table.keys().get(c).isEmpty() && !table.label(c).startsWith("true_"))
            .toList();
    if (!ignored.isEmpty()) {
      boolean misnamed =
          ignored.stream().anyMatch(c -> table.keys().get(c).matches("(iv|vix|implied).*"));
      table.note(
          "ignoring the columns "
              + table.labels(ignored)
              + (misnamed
                  ? "; name an implied volatility by its tenor, like iv_30d, or give --column iv_30d=NAME"
                  : ""));
    }
  }
}
