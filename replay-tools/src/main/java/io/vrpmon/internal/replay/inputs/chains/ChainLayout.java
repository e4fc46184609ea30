package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/**
 * Which columns of a chain file say what each option is, and which hold its quotes.
 *
 * @param sides one for a file of one option a row, two where call and put share a row
 */
record ChainLayout(int strike, int expiry, int type, int spot, List<QuoteColumns> sides) {
  private static final int NONE = Table.ABSENT;
  private static final List<String> EXPIRY =
      List.of(
          "expiration",
          "expirationdate",
          "expiry",
          "expirydate",
          "expiredate",
          "exdate",
          "maturity");
  private static final List<String> STRIKE = List.of("strike", "strikeprice");
  private static final List<String> TYPE =
      List.of("optiontype", "type", "cpflag", "callput", "putcall", "right", "cp");
  private static final List<String> CONTRACT =
      List.of("optionroot", "root", "optionsymbol", "contractsymbol", "contract", "symbol");
  private static final List<String> SPOT =
      List.of(
          "underlyinglast",
          "underlyingprice",
          "activeunderlyingprice",
          "spot",
          "spotprice",
          "stockprice",
          "stkpx",
          "underlyingclose");
  private static final Pattern CALL = Pattern.compile("(?i)c|calls?|ce");
  private static final Pattern PUT = Pattern.compile("(?i)p|puts?|pe");

  static ChainLayout of(Table table) {
    if (QuoteColumns.isStrip(table)) {
      return new ChainLayout(0, NONE, NONE, NONE, QuoteColumns.of(table, 0, NONE));
    }
    List<Integer> times = TimeColumn.all(table);
    int strike =
        find(
            table,
            "strike",
            STRIKE,
            column -> table.keys().get(column).matches("(strike|strk|exercise)(pr.*|px)?|k"));
    int expiry =
        find(
            table,
            "expiry",
            EXPIRY,
            column ->
                table.keys().get(column).matches("(expir|xpry|matur).*|exp(date|dt)?")
                    && (times.contains(column)
                        || table.shows(column, cell -> cell.matches("\\d{8,}"))));
    int contract = contractColumn(table);
    List<QuoteColumns> sides = QuoteColumns.of(table, strike, contract);
    int type =
        sides.size() == 2
            ? NONE
            : table.report("type", table.stated("type").orElseGet(() -> typeColumn(table)));
    boolean symbols = sides.stream().allMatch(side -> side.contract() != NONE);
    if (!symbols && (strike == NONE || (sides.size() == 1 && type == NONE))) {
      throw QuoteColumns.lacking(table, strike == NONE ? "strike" : "type");
    }
    table.report("contract", contract);
    QuoteColumns.report(table, sides);
    return new ChainLayout(strike, expiry, type, table.find("underlying_price", SPOT), sides);
  }

  /** Whether the text says call; empty if it says neither that nor put. */
  static Optional<Boolean> isCall(String text) {
    return CALL.matcher(text).matches()
        ? Optional.of(true)
        : PUT.matcher(text).matches() ? Optional.of(false) : Optional.empty();
  }

  static boolean hasTypes(Table table) {
    return table.columns().stream().anyMatch(column -> holdsTypes(table, column));
  }

  static boolean holdsContracts(Table table, int column) {
    return column != NONE && table.shows(column, cell -> ContractSymbol.parse(cell).isPresent());
  }

  /** The stated column, or one with a usual name, or the first that passes the test. */
  private static int find(Table table, String role, List<String> names, IntPredicate test) {
    int named = table.find(role, names);
    return named != NONE || table.stated(role).isPresent()
        ? named
        : table.report(role, first(table, test));
  }

  /** A column of whole option symbols says more than one that may hold only the underlying's. */
  private static int contractColumn(Table table) {
    OptionalInt stated = table.stated("contract");
    int named = stated.orElseGet(() -> table.find(CONTRACT));
    List<Integer> whole =
        table.columns().stream().filter(column -> holdsContracts(table, column)).toList();
    boolean settled =
        stated.isPresent()
            || whole.contains(named)
            || (named != NONE && table.keys().get(named).endsWith("root"));
    return settled || whole.size() != 1 ? named : whole.get(0);
  }

  private static int typeColumn(Table table) {
    int named = table.find(TYPE);
    int shown = first(table, column -> holdsTypes(table, column));
    return named != NONE && (shown == NONE || table.shows(named, cell -> isCall(cell).isPresent()))
        ? named
        : shown;
  }

  private static boolean holdsTypes(Table table, int column) {
    return table.sample().stream().allMatch(row -> isCall(row.cell(column)).isPresent());
  }

  private static int first(Table table, IntPredicate test) {
    return table.columns().stream().filter(test::test).findFirst().orElse(NONE);
  }
}
