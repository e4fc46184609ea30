package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.replay.table.Table;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Which columns of a chain file hold the call's and the put's quotes.
 *
 * @param sides one for a file of one option a row, two where call and put share a row
 */
record ChainLayout(int strike, int expiry, int type, List<Side> sides) {
  static final List<String> EXPIRY =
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
  private static final List<String> BID = List.of("bid", "bestbid", "bidprice");
  private static final List<String> ASK =
      List.of("ask", "bestask", "bestoffer", "askprice", "offer");
  private static final List<String> MID =
      List.of("mid", "midprice", "mark", "settlementprice", "settlement", "settle");
  private static final List<String> VOLUME = List.of("volume", "vol", "tradevolume");
  private static final List<String> OPEN_INTEREST = List.of("openinterest", "openint", "oi");
  private static final int STRIP_COLUMNS = 5;

  /**
   * The columns of one option in a row. Its contract symbol, volume and open interest may be
   * absent.
   */
  record Side(int contract, int bid, int ask, int volume, int openInterest) {}

  static ChainLayout of(Table table) {
    int none = Table.ABSENT;
    if (!table.hasHeader() && table.keys().size() == STRIP_COLUMNS) {
      // The white paper's strips: strike, call bid, call ask, put bid, put ask.
      return new ChainLayout(
          0,
          none,
          none,
          List.of(new Side(none, 1, 2, none, none), new Side(none, 3, 4, none, none)));
    }
    int calls = table.find(List.of("calls"));
    int puts = table.find(List.of("puts"));
    List<Side> sides;
    if (calls != none && puts != none) {
      sides = List.of(after(table, calls), after(table, puts));
    } else if (table.find(prefixed(BID, "call", "c")) != none) {
      sides = List.of(named(table, "call", "c"), named(table, "put", "p"));
    } else {
      sides = List.of(named(table, ""));
    }
    ChainLayout layout =
        new ChainLayout(table.find(STRIKE), table.find(EXPIRY), table.find(TYPE), sides);
    for (Side side : sides) {
      layout.require(table, side.bid() != none, "bid");
      layout.require(table, side.ask() != none, "ask");
      layout.require(table, side.contract() != none || layout.strike() != none, "strike");
      layout.require(
          table, side.contract() != none || sides.size() == 2 || layout.type() != none, "type");
    }
    return layout;
  }

  private void require(Table table, boolean present, String name) {
    if (!present) {
      throw table.error(
          "is not an option chain: it has no column '%s' among %s"
              .formatted(name, table.labels(table.columns())));
    }
  }

  /** Cboe's downloads repeat the same names after "Calls" and after "Puts". */
  private static Side after(Table table, int contract) {
    Function<List<String>, Integer> next =
        names ->
            table.columns().stream()
                .filter(c -> c > contract && names.contains(table.keys().get(c)))
                .findFirst()
                .orElse(Table.ABSENT);
    return new Side(
        contract, next.apply(BID), next.apply(ASK), next.apply(VOLUME), next.apply(OPEN_INTEREST));
  }

  private static Side named(Table table, String... prefixes) {
    int bid = table.find(prefixed(BID, prefixes));
    int ask = table.find(prefixed(ASK, prefixes));
    if (bid == Table.ABSENT && ask == Table.ABSENT) {
      bid = table.find(prefixed(MID, prefixes));
      ask = bid;
    }
    return new Side(
        table.find(CONTRACT),
        bid,
        ask,
        table.find(prefixed(VOLUME, prefixes)),
        table.find(prefixed(OPEN_INTEREST, prefixes)));
  }

  private static List<String> prefixed(List<String> names, String... prefixes) {
    return Stream.of(prefixes)
        .flatMap(prefix -> names.stream().map(name -> prefix + name))
        .toList();
  }
}
