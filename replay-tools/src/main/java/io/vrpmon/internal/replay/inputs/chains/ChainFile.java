package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.model.market.events.MarketEvent.OptionQuotes;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Source;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.table.Cursor;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file of option quotes: one of Cboe's downloads, one option a row, or call and put side by side.
 */
public final class ChainFile {
  private static final int MAX_QUOTES = 2_000_000;
  private static final List<String> QUOTE_TIME =
      List.of(
          "quotedatetime",
          "quotetime",
          "timestamp",
          "datetime",
          "quotedate",
          "datadate",
          "date",
          "tradedate",
          "asof",
          "time");
  private static final List<String> SPOT =
      List.of("underlyinglast", "underlyingprice", "activeunderlyingprice", "spot");
  private static final Pattern ROOT = Pattern.compile("[A-Z]{1,6}");
  private static final Pattern TITLE_SPOT =
      Pattern.compile("(?i)(?:last: *)?(\\d{1,9}(?:\\.\\d{1,9})?)");

  private final InputSettings settings;
  private final Table table;
  private final ChainLayout layout;
  private final ChainClock clock;
  private final SymbolRows rows;
  private final @Nullable TimeColumn quoteTime;
  private final @Nullable Timestamp givenExpiry;
  private final int spot;
  private final int days;
  private String lastRoot = "";
  private final Map<List<Object>, Instant> settlements = new HashMap<>();

  /** The quotes of one moment, by contract. */
  private static final class Moment {
    final Map<List<Object>, OptionQuote> quotes = new LinkedHashMap<>();
    double spot = Double.NaN;
  }

  private ChainFile(FileColumn file, InputSettings settings) {
    this.settings = settings;
    table = Table.open(file.path(), settings.rules());
    layout = ChainLayout.of(table);
    clock = new ChainClock(settings.calendar(), settings.zone());
    rows =
        SymbolRows.of(
            table, settings.symbol(), List.of("underlying", "underlyingsymbol", "ticker"));
    quoteTime = TimeColumn.named(table, QUOTE_TIME).orElse(null);
    spot = table.find(SPOT);
    boolean undated = quoteTime == null && layout.sides().get(0).contract() == Table.ABSENT;
    days = undated ? table.find(List.of("days", "dte", "daystoexpiry")) : Table.ABSENT;
    String expiry = file.column();
    givenExpiry = expiry == null ? null : Timestamp.ofOption(expiry, table.name() + "#EXPIRY");
  }

  /** Checks the file, and forgets its quotes until their turn comes. */
  public static Source read(FileColumn file, InputSettings settings) {
    ChainFile chain = new ChainFile(file, settings);
    List<OptionQuotes> events = chain.events();
    return new Source(
        events.get(0).time(),
        events.get(events.size() - 1).time(),
        EnumSet.of(Channel.IMPLIED, Channel.CUMULANTS, Channel.OPTIONS),
        () -> Cursor.over(chain.events()));
  }

  /** The moment that a title row gives. */
  private Optional<Instant> titleTime() {
    for (Row title : table.titles()) {
      Optional<Timestamp> stamp = Timestamp.in(title);
      if (stamp.isPresent()) {
        Instant time =
            stamp.get().hasTimeOfDay()
                ? clock.quotedByDownload(stamp.get())
                : clock.quoted(stamp.get());
        if (!time.equals(stamp.get().instant(settings.zone()))) {
          table.note(
              "taking its quotes as the closing ones of %s; --as-of gives another time"
                  .formatted(settings.calendar().dateAt(time)));
        }
        return Optional.of(time);
      }
    }
    return Optional.empty();
  }

  private List<OptionQuotes> events() {
    Timestamp asOf = settings.asOf();
    Optional<Instant> whole =
        asOf != null
            ? Optional.of(clock.quoted(asOf))
            : quoteTime != null ? Optional.empty() : titleTime();
    SortedMap<Instant, Moment> moments = new TreeMap<>();
    int count = 0;
    try (Cursor<Row> cursor = rows.open()) {
      for (Row row = cursor.next(); row != null; row = cursor.next()) {
        Instant time = quoteTime == null && whole.isPresent() ? whole.get() : timeOf(row);
        add(row, time, moments.computeIfAbsent(time, t -> new Moment()));
        count += layout.sides().size();
        if (count > MAX_QUOTES) {
          throw table.error(
              row,
              "a chain file may hold at most "
                  + MAX_QUOTES
                  + " quotes; split it by date into a directory");
        }
      }
    }
    if (asOf != null && moments.size() > 1) {
      throw table.error(
          "holds quotes of "
              + moments.size()
              + " moments, and --as-of fits only one; use --from and --to");
    }
    List<OptionQuotes> events = new ArrayList<>();
    LocalDate previous = LocalDate.MIN;
    for (Map.Entry<Instant, Moment> entry : moments.entrySet()) {
      // Within a day, later rows are updates to single contracts.
      LocalDate date = settings.calendar().dateAt(entry.getKey());
      Moment moment = entry.getValue();
      double underlying = moment.spot > 0 ? moment.spot : titleSpot();
      events.add(
          new OptionQuotes(
              whole.orElse(entry.getKey()),
              !date.equals(previous),
              underlying,
              List.copyOf(moment.quotes.values())));
      previous = date;
    }
    return events;
  }

  private Instant timeOf(Row row) {
    if (quoteTime != null) {
      return clock.quoted(quoteTime.read(row));
    }
    if (days != Table.ABSENT && layout.expiry() != Table.ABSENT) {
      LocalDate expiry = table.stamp(row, layout.expiry(), row.cell(layout.expiry())).date();
      return clock.quoted(new Timestamp(expiry.minusDays(Math.round(daysLeft(row))), null, null));
    }
    throw table.error("does not say when it was quoted; give --as-of, like 2024-01-31T16:15");
  }

  private double daysLeft(Row row) {
    double left = table.number(row, days);
    if (!(left >= 0 && left < 36_500)) {
      throw table.error(row, days, "is not a number of days to expiry");
    }
    return left;
  }

  private void add(Row row, Instant time, Moment moment) {
    double underlying = table.number(row, spot);
    moment.spot = underlying > 0 ? underlying : moment.spot;
    for (int i = 0; i < layout.sides().size(); i++) {
      ChainLayout.Side side = layout.sides().get(i);
      String name = side.contract() == Table.ABSENT ? "" : row.cell(side.contract());
      Optional<ContractSymbol> symbol = ContractSymbol.parse(name);
      if (symbol.isEmpty() && layout.strike() == Table.ABSENT) {
        throw table.error(row, side.contract(), "is not an option symbol like SPXW240131C04800000");
      }
      String root = symbol.map(ContractSymbol::root).orElse(name.toUpperCase(Locale.ROOT));
      requireOneUnderlying(row, root);
      OptionQuote quote =
          new OptionQuote(
              expiry(row, time, root, symbol),
              strike(row, side, symbol),
              layout.sides().size() == 2 ? i == 0 : isCall(row, side, symbol),
              amount(row, side.bid()),
              amount(row, side.ask()),
              amount(row, side.volume()),
              amount(row, side.openInterest()));
      OptionQuote twin =
          moment.quotes.put(List.of(root, quote.expiry(), quote.strike(), quote.call()), quote);
      boolean update =
          quoteTime != null
              && twin != null
              && quoteTime.read(row).hasTimeOfDay()
              && symbol.isPresent();
      if (twin != null && !twin.equals(quote) && !update) {
        throw table.error(
            row,
            "this option is quoted twice; if morning and afternoon contracts share a date, add a column 'root' (SPX, SPXW) or put the time in the expiry");
      }
    }
  }

  /** Roots of one underlying, such as SPX and SPXW, begin alike. */
  private void requireOneUnderlying(Row row, String root) {
    if (root.equals(lastRoot) || !ROOT.matcher(root).matches()) {
      return;
    }
    if (!root.regionMatches(
        0, lastRoot, 0, Math.min(3, Math.min(root.length(), lastRoot.length())))) {
      throw table.error(
          row,
          "mixes options on %s and %s; add a column 'underlying' and pick one with --symbol"
              .formatted(lastRoot, root));
    }
    lastRoot = root;
  }

  private Instant expiry(Row row, Instant time, String root, Optional<ContractSymbol> symbol) {
    if (givenExpiry != null) {
      return clock.settles(givenExpiry, root);
    }
    if (days != Table.ABSENT) {
      return time.plusSeconds(Math.round(daysLeft(row) * 86_400));
    }
    // A symbol's date needs no guess at the order of day and month.
    if (symbol.isPresent()) {
      return settles(new Timestamp(symbol.get().expiry(), null, null), root);
    }
    if (layout.expiry() == Table.ABSENT) {
      throw table.error(
          row,
          "found no expiry; add a column 'expiry', or name it like "
              + table.name()
              + "#2024-02-16T09:30");
    }
    return settles(table.stamp(row, layout.expiry(), row.cell(layout.expiry())), root);
  }

  private Instant settles(Timestamp expiry, String root) {
    // Only monthly contracts were dated on a Saturday, and their root is the underlying's symbol.
    boolean monthly = root.isEmpty() && expiry.date().getDayOfWeek() == DayOfWeek.SATURDAY;
    String known = monthly ? Table.key(settings.symbol()).toUpperCase(Locale.ROOT) : root;
    return settlements.computeIfAbsent(List.of(expiry, root), key -> clock.settles(expiry, known));
  }

  private double strike(Row row, ChainLayout.Side side, Optional<ContractSymbol> symbol) {
    double strike = symbol.isPresent() ? symbol.get().strike() : table.number(row, layout.strike());
    if (!(strike > 0)) {
      throw table.error(
          row,
          layout.strike() == Table.ABSENT ? side.contract() : layout.strike(),
          "gives no positive strike");
    }
    return strike;
  }

  private boolean isCall(Row row, ChainLayout.Side side, Optional<ContractSymbol> symbol) {
    if (symbol.isPresent()) {
      return symbol.get().call();
    }
    int column = layout.type() == Table.ABSENT ? side.contract() : layout.type();
    return switch (row.cell(column).toLowerCase(Locale.ROOT)) {
      case "c", "call", "calls" -> true;
      case "p", "put", "puts" -> false;
      default -> throw table.error(row, column, "is neither call nor put");
    };
  }

  private double amount(Row row, int column) {
    double amount = table.number(row, column);
    if (amount < 0 || amount >= 1e12) {
      throw table.error(row, column, "is impossible as an option's price or size");
    }
    return amount;
  }

  /** Cboe's first title row gives the name, then the last price. */
  private double titleSpot() {
    Matcher last =
        TITLE_SPOT.matcher(table.titles().isEmpty() ? "" : table.titles().get(0).cell(1));
    double price =
        last.matches() && table.keys().contains("calls") ? Double.parseDouble(last.group(1)) : 0;
    return price > 0 ? price : Double.NaN;
  }
}
