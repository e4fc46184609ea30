package io.vrpmon.internal.replay.inputs.ticks;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Whether a file's columns show bars.
 *
 * @param open the column of each bar's first value, or {@link Table#ABSENT}
 */
record BarColumns(boolean bars, int open) {
  private static final Pattern OPEN =
      Pattern.compile("(px|price|bid|ask|mid)?(open|opening|first|o)(price|px)?\\d?");
  private static final Pattern OTHER_FIELD =
      Pattern.compile("open.*|high.*|low.*|o|h|l|average|vwap");
  private static final int MIN_ROWS = 5;
  private static final double MIN_FITTING_SHARE = 0.9;

  /** A high or low that is further from the close than this is some other amount. */
  private static final double MAX_RANGE = 0.2;

  /** A bar opens near the last one's close, while an average price lies half way to its own. */
  private static final double MAX_GAP = 0.4;

  static BarColumns of(ValueColumn value) {
    Table table = value.table();
    OptionalInt stated = table.stated("open");
    if (stated.isPresent()) {
      return new BarColumns(stated.getAsInt() != Table.ABSENT, stated.getAsInt());
    }
    String key = table.keys().get(value.column());
    if (value.series().quantity() == Quantity.RETURN || OTHER_FIELD.matcher(key).matches()) {
      return new BarColumns(false, Table.ABSENT);
    }
    List<Integer> near =
        table.columns().stream()
            .filter(
                column ->
                    column != value.column()
                        && !value.time().uses(column)
                        && table.isNumeric(column))
            // Where series stand side by side, each one's open comes before its close.
            .sorted(
                Comparator.comparing((Integer column) -> column > value.column())
                    .thenComparing(column -> Math.abs(column - value.column())))
            .toList();
    Optional<Integer> plain =
        near.stream().filter(column -> table.keys().get(column).equals("open")).findFirst();
    if (key.contains("close") && plain.isPresent()) {
      return new BarColumns(true, plain.get());
    }
    return near.isEmpty() ? new BarColumns(false, Table.ABSENT) : shownByValues(value, near);
  }

  /** Snapshots of a quote screen also have an open, a high and a low, but those are the day's. */
  private static BarColumns shownByValues(ValueColumn value, List<Integer> others) {
    Table table = value.table();
    List<Row> rows =
        value.rows().sample().stream()
            .filter(row -> table.number(row, value.column()) > 0)
            .sorted(Comparator.comparing(row -> value.time().read(row).instant(ZoneOffset.UTC)))
            .toList();
    double[] close = values(table, rows, value.column());
    Map<Integer, double[]> columns = new LinkedHashMap<>();
    for (int column : others) {
      double[] values = values(table, rows, column);
      if (nearlyAll(close.length, i -> Math.abs(values[i] / close[i] - 1) < MAX_RANGE)
          && 4 * changes(values) > changes(close)) {
        columns.put(column, values);
      }
    }
    String twin = table.keys().get(value.column()).replaceFirst("close|last|^$", "open");
    Function<Integer, double[]> of = column -> columns.getOrDefault(column, close);
    Optional<Integer> open =
        columns.keySet().stream()
            .filter(
                column ->
                    OPEN.matcher(table.keys().get(column)).matches()
                        || table.keys().get(column).equals(twin))
            .findFirst()
            .or(
                () ->
                    columns.keySet().stream()
                        .min(
                            Comparator.comparingDouble(
                                column -> gapInMoves(of.apply(column), close)))
                        .filter(
                            column ->
                                close.length >= MIN_ROWS
                                    && gapInMoves(of.apply(column), close) < MAX_GAP)
                        .filter(
                            column ->
                                isEnclosed(
                                    of.apply(column),
                                    close,
                                    columns.keySet().stream()
                                        .filter(other -> !other.equals(column))
                                        .map(of)
                                        .toList())));
    if (open.isPresent()) {
      return new BarColumns(true, open.get());
    }
    Set<String> varying =
        columns.keySet().stream().map(table.keys()::get).collect(Collectors.toSet());
    return new BarColumns(varying.containsAll(List.of("high", "low")), Table.ABSENT);
  }

  /** How far each value lies from the close before it, as a share of the move to the next close. */
  private static double gapInMoves(double[] open, double[] close) {
    double gaps = 0;
    double moves = 0;
    for (int i = 1; i < close.length; i++) {
      double move = Math.abs(close[i] - close[i - 1]);
      double gap = Math.abs(open[i] - close[i - 1]);
      gaps += gap < move ? gap : move;
      moves += move;
    }
    return gaps / moves;
  }

  private static boolean isEnclosed(double[] open, double[] close, Collection<double[]> columns) {
    return columns.stream()
            .anyMatch(high -> nearlyAll(close.length, i -> high[i] >= Math.max(open[i], close[i])))
        && columns.stream()
            .anyMatch(low -> nearlyAll(close.length, i -> low[i] <= Math.min(open[i], close[i])));
  }

  private static long changes(double[] values) {
    return IntStream.range(1, values.length)
        .filter(i -> Math.abs(values[i] - values[i - 1]) > 0)
        .count();
  }

  /** A few cells may be empty or spoilt. */
  private static boolean nearlyAll(int count, IntPredicate test) {
    return IntStream.range(0, count).filter(test).count() >= MIN_FITTING_SHARE * count;
  }

  private static double[] values(Table table, List<Row> rows, int column) {
    return rows.stream().mapToDouble(row -> numberOrNan(table, row, column)).toArray();
  }

  /** A column that is not read must not stop the run, and one that is reports its faults then. */
  private static double numberOrNan(Table table, Row row, int column) {
    try {
      return table.number(row, column);
    } catch (InvalidInputException unreadable) {
      return Double.NaN;
    }
  }
}
