package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the column that holds a wanted series.
 *
 * @param symbols the column of symbols, or {@link Table#ABSENT}
 */
record SeriesSearch(
    Table table, TimeColumn time, int symbols, InputSeries series, InputSettings settings) {
  private static final InputSeries RETURN = InputSeries.of(Quantity.RETURN);

  private static final Pattern IMPLIED =
      Pattern.compile(".*(impl|ivol|volatility|atmvol|atmiv).*|iv.*");

  /** The underlyings of which VIX is the index. */
  private static final Set<String> OF_VIX =
      Set.of("spx", "spy", "gspc", "sp500", "es", "xsp", "vix");

  /** The column that {@code --column} names for the series, or {@link Table#ABSENT}. */
  static int stated(Table table, InputSeries series, InputSettings settings) {
    Stream<String> own =
        settings.rules().columns().roles().stream()
            .filter(role -> InputSeries.named(role).equals(Optional.of(series)));
    String general =
        series.quantity() == Quantity.CLOSE ? RETURN.quantity().label() : series.quantity().label();
    return Stream.concat(own, Stream.of(general))
        .map(role -> table.stated(role).orElse(Table.ABSENT))
        .filter(column -> column != Table.ABSENT)
        .findFirst()
        .orElse(Table.ABSENT);
  }

  int stated() {
    return stated(table, series, settings);
  }

  /** The column with one of the series' names, or else the only column of numbers. */
  int byName() {
    List<Integer> times = TimeColumn.all(table);
    List<Integer> numeric =
        table.columns().stream()
            .filter(c -> !time.uses(c) && !times.contains(c) && c != symbols && table.isNumeric(c))
            .toList();
    int column = series.days() > 0 ? byTenor(numeric) : Table.ABSENT;
    column = column != Table.ABSENT ? column : table.find(names());
    if (column == Table.ABSENT && numeric.size() != 1) {
      throw numeric.isEmpty() ? table.error("has no column of numbers") : unclear(numeric);
    }
    column = column != Table.ABSENT ? column : numeric.get(0);
    OptionalDouble days = VolatilityIndex.days(table.heading(column));
    if (series.quantity() == Quantity.IMPLIED
        && days.isPresent()
        && !VolatilityIndex.names(table.heading(column), series)) {
      table.note(
          "%s is named like an index of %s days, and is taken for %s"
              .formatted(table.label(column), Math.round(days.getAsDouble()), series.label()));
    }
    if (numeric.size() > 1 && !List.of("close", "price").contains(table.keys().get(column))) {
      table.note("reading the column " + table.label(column) + "; FILE#COLUMN picks another");
    }
    return column;
  }

  /** What the column holds: prices may be given as returns. */
  InputSeries heldIn(SymbolRows rows, int column) {
    if (series.quantity() != Quantity.CLOSE
        || table.stated("close").equals(OptionalInt.of(column))) {
      return series;
    }
    String key = table.keys().get(column);
    if (Quantity.RETURN.aliases().contains(key)
        || table.stated("return").equals(OptionalInt.of(column))) {
      return RETURN;
    }
    if (Quantity.CLOSE.aliases().contains(key)) {
      return series;
    }
    List<Row> sample = rows.sample();
    List<Row> falls = sample.stream().filter(row -> table.number(row, column) < 0).toList();
    boolean stated = settings.units().of(RETURN).isPresent();
    if (!stated && falls.size() > sample.size() / 10) {
      throw table.error(
          falls.get(0),
          column,
          "is no price; if the column holds returns, state their unit with --unit return=UNIT, one of "
              + DeclaredUnits.choices(Quantity.RETURN));
    }
    return stated && !falls.isEmpty() ? RETURN : series;
  }

  private List<String> names() {
    List<String> names = new ArrayList<>(series.quantity().aliases());
    if (series.quantity() == Quantity.CLOSE) {
      names.addAll(Quantity.RETURN.aliases());
      names.add(Table.key(settings.symbol()));
    } else if (holdsOtherMeasures()) {
      names.removeAll(Quantity.CLOSE.aliases());
    }
    if (table.keys().containsAll(List.of("o", "h", "l"))) {
      names.add("c");
    }
    table.columns().stream().filter(time::uses).forEach(c -> names.remove(table.keys().get(c)));
    return names;
  }

  /** Beside columns such as rv or VIX, "close" is the underlying's price. */
  private boolean holdsOtherMeasures() {
    return table.columns().stream()
        .map(table::heading)
        .anyMatch(
            name ->
                (series.days() > 0
                        && (VolatilityIndex.days(name).isPresent()
                            || IMPLIED.matcher(Table.key(name)).matches()))
                    || InputSeries.named(name)
                        .filter(other -> other.quantity() != Quantity.CLOSE)
                        .isPresent());
  }

  private int byTenor(List<Integer> numeric) {
    List<Integer> exact =
        numeric.stream()
            .filter(c -> InputSeries.named(table.heading(c)).equals(Optional.of(series)))
            .toList();
    List<Integer> fitting =
        !exact.isEmpty()
            ? exact
            : numeric.stream()
                .filter(c -> VolatilityIndex.names(table.heading(c), series))
                .toList();
    List<Integer> vix =
        fitting.stream().filter(c -> table.keys().get(c).startsWith("vix")).toList();
    if (fitting.size() > 1 && vix.size() == 1 && OF_VIX.contains(Table.key(settings.symbol()))) {
      return vix.get(0);
    }
    if (fitting.size() > 1) {
      throw unclear(fitting);
    }
    return fitting.isEmpty() ? Table.ABSENT : fitting.get(0);
  }

  private InvalidInputException unclear(List<Integer> columns) {
    return table.error(
        "it is unclear which of %s holds %s; pick one like %s#%s"
            .formatted(
                table.labels(columns),
                series.label(),
                table.name(),
                table.hasHeader() ? "COLUMN" : "2"));
  }
}
