package io.vrpmon.internal.replay.sheet;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.ReadingRules;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table of swaps, one a row, whose columns are the keys of a {@link SwapSpec}. */
public final class PositionFile {
  private final Table table;
  private final List<Integer> unused;
  private final int id;
  private final int symbol;
  private final int side;
  private final int vega;
  private final int strike;
  private final int days;
  private final int start;
  private final int expiry;
  private final int cap;

  public PositionFile(Path path, ReadingRules rules) {
    table = Table.open(path, rules);
    unused = new ArrayList<>(table.columns());
    id = column("id", "name", "tradeid", "position");
    symbol = column("symbol", "underlying", "ticker");
    side = column("side", "direction", "buysell", "longshort");
    vega = column("vega", "veganotional");
    strike = column("strike", "volstrike", "volatilitystrike");
    days = column("days");
    start = column("start", "startdate", "tradedate");
    expiry = column("expiry", "expirydate", "expiration", "maturity", "end", "enddate");
    cap = column("cap");
    if (vega == Table.ABSENT) {
      throw table.error(
          "needs a header with vega, strike, and days or start and expiry; it has "
              + table.labels(table.columns()));
    }
  }

  private int column(String... names) {
    int found = table.find(List.of(names));
    unused.remove(Integer.valueOf(found));
    return found;
  }

  /** Reads every row. One that is wrong is an error, since a book must not lose a position. */
  public List<SwapSpec> read() {
    List<SwapSpec> swaps = new ArrayList<>();
    try (Cursor<Row> rows = table.rows()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        swaps.add(swap(row));
      }
    }
    if (!unused.isEmpty()) {
      table.note("these columns are not used: " + table.labels(unused));
    }
    return swaps;
  }

  private SwapSpec swap(Row row) {
    String place = table.name() + ", line " + row.line();
    double signedVega = signedVega(row);
    double strikePoints = table.number(row, strike);
    double tenor = table.number(row, days);
    LocalDate from = date(row, start);
    LocalDate to = date(row, expiry);
    double multiple = table.number(row, cap);
    try {
      return new SwapSpec(
          place,
          written(row, id),
          written(row, symbol),
          signedVega,
          strikePoints,
          tenor,
          from,
          to,
          multiple);
    } catch (InvalidInputException e) {
      throw e.at(place);
    }
  }

  private double signedVega(Row row) {
    double amount = table.number(row, vega);
    return switch (Table.key(text(row, side))) {
      case "" -> amount;
      case "short", "sell", "sold", "s" -> -Math.abs(amount);
      case "long", "buy", "bought", "l", "b" -> {
        if (amount < 0) {
          throw table.error(row, side, "contradicts the negative vega, which means short");
        }
        yield amount;
      }
      default -> throw table.error(row, side, "is neither long nor short");
    };
  }

  private @Nullable LocalDate date(Row row, int column) {
    String cell = text(row, column);
    return Table.isMissing(cell) ? null : table.stamp(row, column, cell).date();
  }

  private static String written(Row row, int column) {
    return column == Table.ABSENT ? "" : row.text(column);
  }

  private static String text(Row row, int column) {
    return column == Table.ABSENT ? "" : row.cell(column).strip();
  }
}
