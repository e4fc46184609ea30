package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The columns of one option in a row. Its contract symbol, volume and open interest may be absent.
 * Where only a mid or settlement price is known, it is both bid and ask.
 */
record QuoteColumns(int contract, int bid, int ask, int volume, int openInterest) {
  private static final int NONE = Table.ABSENT;
  private static final int STRIP_COLUMNS = 5;

  /** A figure of an option, with its names. A file's quotes may be marked with their time. */
  private enum Field {
    BID("(best|close|closing)?bid(price|px|prc)?"),
    ASK("(best|close|closing)?(ask|offer)(price|px|prc)?"),
    MID("(mid|midpoint|mark|settle|settlement|sttlm)(price|px|pr|pric)?"),
    VOLUME("(trade)?volume|vol|volu"),
    OPEN_INTEREST("openinterest|openint|oi");

    private final String names;

    Field(String names) {
      this.names = names;
    }

    String role() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whose columns are looked for. A name may have the word before or after it. */
  private enum Side {
    EITHER("", ""),
    CALL("call_", "calls?|ce?"),
    PUT("put_", "puts?|pe?");

    private final String prefix;
    private final String words;

    Side(String prefix, String words) {
      this.prefix = prefix;
      this.words = words;
    }
  }

  /**
   * One set for a file of one option a row; the call's and then the put's where they share a row.
   */
  static List<QuoteColumns> of(Table table, int strike, int contract) {
    if (isStrip(table)) {
      return List.of(
          new QuoteColumns(NONE, 1, 2, NONE, NONE), new QuoteColumns(NONE, 3, 4, NONE, NONE));
    }
    Optional<QuoteColumns> call = named(table, Side.CALL, contract);
    if (call.isPresent()) {
      return List.of(
          call.get(),
          named(table, Side.PUT, contract).orElseThrow(() -> lacking(table, "put_bid")));
    }
    List<Integer> bids = repeats(table, Field.BID);
    boolean mids =
        bids.isEmpty() && repeats(table, Field.MID).size() == 2 && table.stated("mid").isEmpty();
    if ((bids.size() == 2 || mids)
        && table.stated("bid").isEmpty()
        && (strike != NONE || table.keys().contains("calls"))
        && !ChainLayout.hasTypes(table)) {
      return repeated(table, strike, contract);
    }
    return List.of(named(table, Side.EITHER, contract).orElseThrow(() -> lacking(table, "bid")));
  }

  /** The white paper's strips have no header: strike, call bid, call ask, put bid, put ask. */
  static boolean isStrip(Table table) {
    return !table.hasHeader()
        && table.keys().size() == STRIP_COLUMNS
        && table.stated("strike").isEmpty();
  }

  static InvalidInputException lacking(Table table, String role) {
    return table.error(
        "is not an option chain: it has no column '%s' among %s; name it with --column %s=NAME%s"
            .formatted(
                role,
                table.labels(table.columns()),
                role,
                role.equals("bid") ? ", or a single price with --column mid=NAME" : ""));
  }

  static void report(Table table, List<QuoteColumns> sides) {
    for (int i = 0; i < sides.size(); i++) {
      QuoteColumns side = sides.get(i);
      String prefix = sides.size() == 1 ? "" : (i == 0 ? Side.CALL : Side.PUT).prefix;
      if (side.bid == side.ask) {
        table.report(prefix + "mid", side.bid);
        table.note(
            "has no bids and asks, so %s is taken for both, and spreads cannot be judged"
                .formatted(table.label(side.bid)));
      } else {
        table.report(prefix + "bid", side.bid);
        table.report(prefix + "ask", side.ask);
      }
      table.report(prefix + "volume", side.volume);
      table.report(prefix + "open_interest", side.openInterest);
    }
  }

  double mid(Table table, Row row) {
    return (table.number(row, bid) + table.number(row, ask)) / 2;
  }

  private static Optional<QuoteColumns> named(Table table, Side side, int contract) {
    int bid = table.stated(side.prefix + "mid").orElse(NONE);
    int ask = bid;
    if (bid == NONE) {
      bid = find(table, side, Field.BID);
      ask = find(table, side, Field.ASK);
    }
    if (bid == NONE && ask == NONE) {
      bid = find(table, side, Field.MID);
      ask = bid;
    }
    if ((bid == NONE) != (ask == NONE)) {
      throw lacking(table, side.prefix + (bid == NONE ? "bid" : "ask"));
    }
    if (bid == NONE) {
      return Optional.empty();
    }
    int own =
        side == Side.EITHER ? NONE : table.find(List.of(side == Side.CALL ? "calls" : "puts"));
    return Optional.of(
        new QuoteColumns(
            own != NONE ? own : contract,
            bid,
            ask,
            find(table, side, Field.VOLUME),
            find(table, side, Field.OPEN_INTEREST)));
  }

  /**
   * Takes the plain name, or else the one marked as the day's end, or else the only one with a
   * time.
   */
  private static int find(Table table, Side side, Field field) {
    String role = side.prefix + field.role();
    OptionalInt stated = table.stated(role);
    if (stated.isPresent()) {
      return stated.getAsInt();
    }
    String name = "(%1$s)(%2$s)|(%2$s)(%1$s)".formatted(side.words, field.names);
    for (String mark : List.of("", "(eod|close)", "\\d{4}", "1")) {
      // A column named "settlement" may hold a word such as AM.
      List<Integer> found =
          matching(table, "(" + name + ")" + mark).stream().filter(table::isNumeric).toList();
      Optional<Integer> plainest =
          found.stream()
              .filter(column -> table.keys().get(column).equals(Table.key(role)))
              .findFirst();
      if (plainest.isPresent()) {
        return table.find(List.of(Table.key(role)));
      }
      if (found.size() > 1 && field.compareTo(Field.MID) <= 0) {
        throw table.error(
            "it is unclear which of %s to read; pick one with --column %s=NAME"
                .formatted(table.labels(found), role));
      }
      if (!found.isEmpty()) {
        if (!mark.isEmpty()) {
          table.note(
              "reading the column %s; --column %s=NAME picks another"
                  .formatted(table.label(found.get(0)), role));
        }
        return found.get(0);
      }
    }
    return NONE;
  }

  /** Calls and puts have like names, side by side or mirrored around the strike. */
  private static List<QuoteColumns> repeated(Table table, int strike, int contract) {
    int calls = table.find(List.of("calls"));
    int puts = table.find(List.of("puts"));
    boolean headed = calls != NONE && puts != NONE;
    QuoteColumns first = occurrence(table, 0, headed ? Math.min(calls, puts) : contract);
    QuoteColumns second = occurrence(table, 1, headed ? Math.max(calls, puts) : contract);
    boolean callsFirst = headed ? calls < puts : fallsAgainst(table, strike, first, second);
    return callsFirst ? List.of(first, second) : List.of(second, first);
  }

  /** A program that renames repeated columns puts a digit after the name. */
  private static List<Integer> repeats(Table table, Field field) {
    return matching(table, "(" + field.names + ")[12]?");
  }

  private static QuoteColumns occurrence(Table table, int index, int contract) {
    Function<Field, Integer> column =
        field -> {
          List<Integer> found = repeats(table, field);
          return found.size() == 2 ? found.get(index) : NONE;
        };
    boolean quoted = column.apply(Field.BID) != NONE;
    if (quoted && column.apply(Field.ASK) == NONE) {
      throw lacking(table, "call_ask");
    }
    return new QuoteColumns(
        contract,
        column.apply(quoted ? Field.BID : Field.MID),
        column.apply(quoted ? Field.ASK : Field.MID),
        column.apply(Field.VOLUME),
        column.apply(Field.OPEN_INTEREST));
  }

  /** Whether the first option loses on the second as the strike rises, as a call does on a put. */
  private static boolean fallsAgainst(
      Table table, int strike, QuoteColumns first, QuoteColumns second) {
    double votes = 0;
    Row last = null;
    try (Cursor<Row> rows = table.rows()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (last != null) {
          double change =
              first.mid(table, row)
                  - second.mid(table, row)
                  - first.mid(table, last)
                  + second.mid(table, last);
          double vote =
              Math.signum(change * (table.number(row, strike) - table.number(last, strike)));
          votes += Double.isNaN(vote) ? 0 : vote;
        }
        last = row;
      }
    }
    if (votes == 0) {
      throw table.error(
          "its prices do not show which side holds the calls; name the columns by number with --column call_bid=N, call_ask, put_bid and put_ask");
    }
    return votes < 0;
  }

  private static List<Integer> matching(Table table, String keys) {
    Pattern pattern = Pattern.compile(keys);
    return table.columns().stream()
        .filter(column -> pattern.matcher(table.keys().get(column)).matches())
        .toList();
  }
}
