package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file of splits, dividends and futures rolls, which can be checked against the prices. */
final class PriceAdjustments {

  private static final Pattern RATIO =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?) ?(?::|/|-?for-?) ?(\\d{1,6}(?:\\.\\d{1,9})?)");

  /** A split that adds this much to the size of a log return was already in the prices. */
  private static final double MAX_ADDED_RETURN = 0.15;

  private record Change(Row row, AdvanceNotice.Adjustment terms) {}

  private final Table table;
  private final NavigableMap<LocalDate, Change> changes = new TreeMap<>();

  PriceAdjustments(FileColumn file, InputSettings settings) {
    table = Table.open(file.path(), settings.rules());
    TimeColumn time = TimeColumn.of(table);
    int split =
        table.find(
            "split",
            List.of(
                "split", "splits", "stocksplits", "splitratio", "splitfactor", "splitcoefficient"));
    int dividend =
        table.find("dividend", List.of("dividend", "dividends", "dividendamount", "divcash"));
    int roll = table.find("roll", List.of("roll", "rollgap"));
    if (split == Table.ABSENT && dividend == Table.ABSENT && roll == Table.ABSENT) {
      throw table.error(
          "has none of the columns split, dividend and roll; it has %s; name them like --column split=NAME"
              .formatted(table.labels(table.columns())));
    }
    SymbolRows.of(
            table,
            SymbolRows.columnIn(table),
            settings.symbol(),
            Set.of(Table.key(settings.symbol())),
            "--symbol")
        .open()
        .drain(
            row ->
                add(
                    row,
                    time.read(row).dateIn(settings.calendar().zone()),
                    ratio(row, split),
                    amount(row, dividend),
                    amount(row, roll)));
  }

  List<AdvanceNotice> notices() {
    return changes.values().stream().<AdvanceNotice>map(Change::terms).toList();
  }

  /**
   * What the prices of each date are multiplied by to leave no gaps. Refuses a change that the
   * prices belie.
   *
   * @param closes the last price of each session, as traded
   */
  ToDoubleFunction<LocalDate> factors(NavigableMap<LocalDate, Double> closes) {
    if (closes.isEmpty()) {
      throw table.error("adjusts prices, and the inputs hold none; returns are taken as adjusted");
    }
    NavigableMap<LocalDate, Double> before = new TreeMap<>();
    int applied = 0;
    for (Map.Entry<LocalDate, Double> close : closes.entrySet()) {
      Map.Entry<LocalDate, Double> next = closes.higherEntry(close.getKey());
      if (next != null) {
        double price = close.getValue();
        for (Change change : changes.subMap(close.getKey(), false, next.getKey(), true).values()) {
          price = carried(price, change, next.getValue());
          applied++;
        }
        before.put(close.getKey(), price / close.getValue());
      }
    }
    double factor = 1;
    for (Map.Entry<LocalDate, Double> entry : before.descendingMap().entrySet()) {
      factor *= entry.getValue();
      entry.setValue(factor);
    }
    table.note(
        "%s of its %s dates lie among the prices, and leave no return"
            .formatted(applied, changes.size()));
    double earliest = factor;
    before.put(closes.lastKey(), 1.0);
    return date ->
        Optional.ofNullable(before.floorEntry(date)).map(Map.Entry::getValue).orElse(earliest);
  }

  /** What the price before a change is worth after it. */
  private double carried(double price, Change change, double next) {
    double split = price / change.terms().split();
    if (Math.abs(StrictMath.log(next / split))
        > Math.abs(StrictMath.log(next / price)) + MAX_ADDED_RETURN) {
      throw table.error(
          change.row(),
          "the prices go from %s to %s and do not show this split; if they are adjusted for splits, give --column split=none"
              .formatted(price, next));
    }
    double carried = change.terms().carried(price);
    if (!(carried > 0)) {
      throw table.error(
          change.row(), "this dividend or roll is impossible after the price " + price);
    }
    return carried;
  }

  private void add(Row row, LocalDate date, double split, double dividend, double roll) {
    if (split == 1 && dividend == 0 && roll == 0) {
      return;
    }
    Change change;
    try {
      change = new Change(row, new AdvanceNotice.Adjustment(date, split, dividend, roll));
    } catch (InvalidInputException e) {
      throw table.error(row, String.valueOf(e.getMessage()));
    }
    Change twin = changes.put(date, change);
    if (twin != null) {
      throw table.error(
          change.row(),
          "%s is also on line %s; put a date's changes in one row"
              .formatted(date, twin.row().line()));
    }
    if (changes.size() > NoticeBoard.MAX_ADJUSTMENTS) {
      throw table.error(
          change.row(),
          "a file of adjustments may hold at most " + NoticeBoard.MAX_ADJUSTMENTS + " dates");
    }
  }

  /** Vendors write 0 or 1 where there is no split. */
  private double ratio(Row row, int column) {
    Matcher written = RATIO.matcher(column == Table.ABSENT ? "" : row.cell(column));
    double ratio =
        written.matches()
            ? Double.parseDouble(written.group(1)) / Double.parseDouble(written.group(2))
            : amount(row, column);
    if (!(ratio >= 0 && ratio < 1e6)) {
      throw table.error(
          row, column, "is no split; write the new shares for each old one, like 2 or 1:10");
    }
    return ratio == 0 ? 1 : ratio;
  }

  private double amount(Row row, int column) {
    double amount = table.number(row, column);
    return Double.isNaN(amount) ? 0 : amount;
  }
}
