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
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file of option quotes: one option a row, or call and put side by side. A file in order of date
 * is read one day at a time.
 */
public final class ChainFile {
  private static final int MAX_QUOTES = 2_000_000;
  private static final List<String> UNDERLYING =
      List.of("underlying", "underlyingsymbol", "ticker", "underlyingticker", "secid");

  /** The other roots under which options on an index are listed. */
  private static final Map<String, Set<String>> ROOTS =
      Map.of(
          "spx", Set.of("spx", "spxw", "spxq", "spxpm"),
          "ndx", Set.of("ndx", "ndxp"),
          "rut", Set.of("rut", "rutw", "rutq"),
          "vix", Set.of("vix", "vixw"));

  private static final Pattern TITLE_SPOT =
      Pattern.compile("(?i)(?:last: *)?(\\d{1,9}(?:\\.\\d{1,9})?)");

  private final InputSettings settings;
  private final Table table;
  private final ChainLayout layout;
  private final QuoteTimes times;
  private final SymbolRows rows;
  private final ChainRows options;
  private final boolean inOrder;
  private ChainUnits units = ChainUnits.PLAIN;

  /** The quotes of one moment, by contract. */
  private static final class Moment {
    final Map<List<Object>, OptionQuote> quotes = new LinkedHashMap<>();
    double spot = Double.NaN;
  }

  private ChainFile(FileColumn file, InputSettings settings) {
    this.settings = settings;
    table = Table.open(file.path(), settings.rules());
    table.report("format", table.format());
    layout = ChainLayout.of(table);
    times = new QuoteTimes(table, layout, settings);
    int named = SymbolRows.columnIn(table, UNDERLYING);
    int underlying = ChainLayout.holdsContracts(table, named) ? Table.ABSENT : named;
    String key = Table.key(settings.symbol());
    Set<String> roots = ROOTS.getOrDefault(key, Set.of(key));
    rows = SymbolRows.of(table, underlying, settings.symbol(), roots, "--symbol");
    Set<String> seen = new HashSet<>();
    inOrder =
        survey(
            row ->
                seen.add(
                    underlying == Table.ABSENT || roots.size() == 1
                        ? ""
                        : Table.key(row.cell(underlying))));
    String expiry = file.column();
    options =
        new ChainRows(
            table,
            layout,
            times,
            settings.symbol(),
            seen.size() > 1 ? underlying : Table.ABSENT,
            expiry == null ? null : Timestamp.ofOption(expiry, table.name() + "#EXPIRY"));
  }

  /** Checks the file, and forgets its quotes until their turn comes. */
  public static Source read(FileColumn file, InputSettings settings) {
    return new ChainFile(file, settings).source();
  }

  /** Whether the table has the columns that only a chain has. */
  public static boolean isChain(Table table) {
    return table.stated("strike").isPresent()
        || table.columns().stream()
            .anyMatch(
                column ->
                    table.keys().get(column).matches("(strike|strk).*")
                        || ChainLayout.holdsContracts(table, column));
  }

  private Source source() {
    Instant first = null;
    Instant last = null;
    int moments = 0;
    try (Cursor<OptionQuotes> events = new Pass()) {
      for (OptionQuotes event = events.next(); event != null; event = events.next()) {
        if (moments++ == 0) {
          first = event.time();
          units = ChainUnits.of(table, settings.units(), event.quotes(), event.underlying());
        }
        last = event.time();
      }
    }
    if (first == null || last == null) {
      throw table.error("found no rows of data");
    }
    if (settings.asOf() != null && moments > 1) {
      throw table.error(
          "holds quotes of "
              + moments
              + " moments, and --as-of fits only one; use --from and --to");
    }
    if (!units.equals(ChainUnits.PLAIN)) {
      new Pass().drain(event -> {});
    }
    return new Source(
        first,
        last,
        EnumSet.of(Channel.IMPLIED, Channel.CUMULANTS, Channel.OPTIONS),
        () -> new Pass().map(event -> event));
  }

  /** Shows each row to the action, and tells whether their dates never go back. */
  private boolean survey(Consumer<Row> action) {
    boolean ascending = true;
    try (Cursor<Row> cursor = rows.open()) {
      Instant dayStart = Instant.MIN;
      Instant last = Instant.MIN;
      for (Row row = cursor.next(); row != null; row = cursor.next()) {
        Instant time = times.of(row);
        ascending &= !time.isBefore(dayStart);
        dayStart =
            time.equals(last)
                ? dayStart
                : settings.calendar().startOf(settings.calendar().dateAt(time));
        last = time;
        action.accept(row);
      }
    }
    return ascending;
  }

  /** Cboe's first title row gives the name, then the last price. */
  private double titleSpot() {
    Matcher last =
        TITLE_SPOT.matcher(table.titles().isEmpty() ? "" : table.titles().get(0).cell(1));
    double price =
        last.matches() && table.keys().contains("calls") ? Double.parseDouble(last.group(1)) : 0;
    return price > 0 ? price : Double.NaN;
  }

  /** One pass over the file's moments, in time order. */
  private final class Pass implements Cursor<OptionQuotes> {
    private final Cursor<Row> cursor = rows.open();
    private final NavigableMap<Instant, Moment> moments = new TreeMap<>();
    private @Nullable Row waiting;
    private LocalDate previous = LocalDate.MIN;
    private boolean started;

    @Override
    public @Nullable OptionQuotes next() {
      if (moments.isEmpty()) {
        fill();
      }
      Map.Entry<Instant, Moment> entry = moments.pollFirstEntry();
      if (entry == null) {
        return null;
      }
      // Within a day, later rows are updates to single contracts.
      LocalDate date = settings.calendar().dateAt(entry.getKey());
      boolean snapshot = !date.equals(previous);
      previous = date;
      Moment moment = entry.getValue();
      return new OptionQuotes(
          times.whole().orElse(entry.getKey()),
          snapshot,
          moment.spot > 0 ? moment.spot : titleSpot(),
          List.copyOf(moment.quotes.values()));
    }

    @Override
    public void close() {
      cursor.close();
    }

    /** Reads the next day, or the whole file if its days are out of order. */
    private void fill() {
      Row row = started ? waiting : cursor.next();
      started = true;
      Instant end = Instant.MAX;
      for (int count = 0; row != null; row = cursor.next()) {
        Instant time = times.of(row);
        if (inOrder && count == 0) {
          end = settings.calendar().startOf(settings.calendar().dateAt(time).plusDays(1));
        }
        if (!time.isBefore(end)) {
          break;
        }
        add(row, time, moments.computeIfAbsent(time, fresh -> new Moment()));
        count += layout.sides().size();
        if (count > MAX_QUOTES) {
          throw table.error(
              row,
              (inOrder
                      ? "a chain file may hold at most %s quotes of one day"
                      : "a chain file of over %s quotes must be sorted by date, oldest first")
                  .formatted(MAX_QUOTES));
        }
      }
      waiting = row;
    }

    private void add(Row row, Instant time, Moment moment) {
      double underlying = table.number(row, layout.spot());
      moment.spot = underlying > 0 ? underlying : moment.spot;
      for (ChainRows.Listed option : options.read(row, time, units)) {
        OptionQuote quote = option.quote();
        OptionQuote twin =
            moment.quotes.put(
                List.of(option.root(), quote.expiry(), quote.strike(), quote.call()), quote);
        if (twin != null && !twin.equals(quote) && !(option.hasSymbol() && times.isTimed(row))) {
          throw table.error(
              row,
              "this option is quoted twice; if morning and afternoon contracts share a date, name a column of roots (SPX, SPXW) with --column contract=NAME, or put the time in the expiry");
        }
      }
    }
  }
}
