package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.replay.inputs.series.PriceUnit;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the options in a row of a chain file. */
final class ChainRows {
  private static final Pattern ROOT = Pattern.compile("([A-Z]{1,6})(-.*)?");
  private static final int MAX_SETTLEMENTS = 10_000;

  /** An option's quote, with its root or else its whole name. */
  record Listed(String root, OptionQuote quote, boolean hasSymbol) {}

  private final Table table;
  private final ChainLayout layout;
  private final QuoteTimes times;
  private final String underlying;
  private final int rootOfUnderlying;
  private final @Nullable Timestamp givenExpiry;
  private final Map<List<Object>, Instant> settlements = new HashMap<>();
  private String lastRoot = "";

  /**
   * The column of underlyings, if not absent, stands in for one of roots where it tells SPX from
   * SPXW. The expiry, if not null, is that of every row.
   */
  ChainRows(
      Table table,
      ChainLayout layout,
      QuoteTimes times,
      String underlying,
      int rootOfUnderlying,
      @Nullable Timestamp givenExpiry) {
    this.table = table;
    this.layout = layout;
    this.times = times;
    this.underlying = Table.key(underlying).toUpperCase(Locale.ROOT);
    this.rootOfUnderlying = rootOfUnderlying;
    this.givenExpiry = givenExpiry;
  }

  List<Listed> read(Row row, Instant time, ChainUnits units) {
    List<Listed> options = new ArrayList<>(layout.sides().size());
    double spot = table.number(row, layout.spot());
    if (units.premium() == PriceUnit.UNDERLYING && !(spot > 0)) {
      throw table.error(
          row,
          "premiums in the underlying need its price; name the column with --column underlying_price=NAME");
    }
    for (QuoteColumns side : layout.sides()) {
      int named = side.contract() != Table.ABSENT ? side.contract() : rootOfUnderlying;
      String name = named == Table.ABSENT ? "" : row.cell(named);
      Optional<ContractSymbol> symbol = ContractSymbol.parse(name);
      if (symbol.isEmpty() && layout.strike() == Table.ABSENT) {
        throw table.error(row, side.contract(), "is not an option symbol like SPXW240131C04800000");
      }
      String root =
          symbol
              .map(ContractSymbol::root)
              .orElseGet(() -> name.toUpperCase(Locale.ROOT).replaceFirst("^[$.^]", ""));
      requireOneUnderlying(row, root);
      OptionQuote quote =
          new OptionQuote(
              expiry(row, time, root, symbol),
              strike(row, side, symbol, units.strike()),
              layout.sides().size() == 2 ? options.isEmpty() : isCall(row, side, symbol),
              units.premium().convert(amount(row, side.bid()), spot),
              units.premium().convert(amount(row, side.ask()), spot),
              amount(row, side.volume()),
              amount(row, side.openInterest()));
      options.add(new Listed(root, quote, symbol.isPresent()));
    }
    return options;
  }

  /** Roots of one underlying, such as SPX and SPXW, begin alike. */
  private void requireOneUnderlying(Row row, String name) {
    Matcher match = ROOT.matcher(name);
    if (name.equals(lastRoot) || !match.matches()) {
      return;
    }
    String root = match.group(1);
    if (!root.regionMatches(
        0, lastRoot, 0, Math.min(3, Math.min(root.length(), lastRoot.length())))) {
      throw table.error(
          row,
          "mixes options on %s and %s; name a column of underlyings with --column symbol=NAME, and pick one with --symbol"
              .formatted(lastRoot, root));
    }
    lastRoot = root;
  }

  private Instant expiry(Row row, Instant time, String root, Optional<ContractSymbol> symbol) {
    if (givenExpiry != null) {
      return times.clock().settles(givenExpiry, root);
    }
    if (times.countsDays()) {
      return time.plusSeconds(Math.round(times.daysLeft(row) * 86_400));
    }
    // A symbol's date needs no guess at the order of day and month.
    if (symbol.isPresent()) {
      return settles(new Timestamp(symbol.get().expiry(), null, null), root);
    }
    if (layout.expiry() == Table.ABSENT) {
      throw table.error(
          row,
          "found no expiry; name its column with --column expiry=NAME, or the date like "
              + table.name()
              + "#2024-02-16T09:30");
    }
    return settles(table.stamp(row, layout.expiry(), row.cell(layout.expiry())), root);
  }

  private Instant settles(Timestamp expiry, String root) {
    if (settlements.size() > MAX_SETTLEMENTS) {
      settlements.clear();
    }
    // Only monthly contracts were dated on a Saturday, and their root is the underlying's symbol.
    boolean monthly = root.isEmpty() && expiry.date().getDayOfWeek() == DayOfWeek.SATURDAY;
    return settlements.computeIfAbsent(
        List.of(expiry, root), key -> times.clock().settles(expiry, monthly ? underlying : root));
  }

  private double strike(
      Row row, QuoteColumns side, Optional<ContractSymbol> symbol, PriceUnit unit) {
    double strike =
        symbol.isPresent()
            ? symbol.get().strike()
            : unit.convert(table.number(row, layout.strike()), Double.NaN);
    if (!(strike > 0)) {
      throw table.error(
          row,
          layout.strike() == Table.ABSENT ? side.contract() : layout.strike(),
          "gives no positive strike");
    }
    return strike;
  }

  private boolean isCall(Row row, QuoteColumns side, Optional<ContractSymbol> symbol) {
    int column = layout.type() == Table.ABSENT ? side.contract() : layout.type();
    return symbol
        .map(ContractSymbol::call)
        .or(() -> ChainLayout.isCall(row.cell(column)))
        .orElseThrow(() -> table.error(row, column, "is neither call nor put"));
  }

  private double amount(Row row, int column) {
    double amount = table.number(row, column);
    if (amount < 0 || amount >= 1e12) {
      throw table.error(row, column, "is impossible as an option's price or size");
    }
    return amount;
  }
}
