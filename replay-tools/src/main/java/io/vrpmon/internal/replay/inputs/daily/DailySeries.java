package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.RateReport;
import io.vrpmon.internal.model.market.events.RateCurve;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.replay.inputs.daily.DailyValues.Cell;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.SeriesTable;
import io.vrpmon.internal.replay.inputs.series.Source;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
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
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The daily series of a run, from any number of files, joined by date. */
public final class DailySeries {
  /** No market moves this much in a day; a misplaced separator does. */
  private static final double MAX_PRICE_RATIO = 7;

  static final int MAX_DATES = 200_000;
  private static final InputSeries CLOSE = InputSeries.of(Quantity.CLOSE);
  private static final InputSeries RETURN = InputSeries.of(Quantity.RETURN);
  private static final InputSeries RATE = InputSeries.of(Quantity.RATE);

  private InputSettings settings;
  private final SortedMap<InputSeries, DailyValues> series = new TreeMap<>();
  private final Map<LocalDate, RateCurve> curves = new HashMap<>();

  /** The closes as they were read, if the checks see them scaled. */
  private Map<LocalDate, Double> unscaled = Map.of();

  public DailySeries(InputSettings settings) {
    this.settings = settings;
  }

  /** Reads a file in the product's own layout. {@code #COLUMN} names its prices. */
  public void addTable(FileColumn file) {
    read(DailyLayout.of(file, settings));
  }

  /**
   * Reads one series as its publisher offers it. It replaces the same series of an earlier file.
   */
  public void addSeries(InputSeries wanted, FileColumn file) {
    SeriesTable source = new SeriesTable(file, wanted, settings);
    Table table = source.table();
    for (InputSeries old : wanted.equals(CLOSE) ? List.of(CLOSE, RETURN) : List.of(wanted)) {
      DailyValues replaced = series.remove(old);
      if (replaced != null) {
        table.note(
            "replaces %s of %s".formatted(replaced.label(), replaced.column().table().name()));
      }
    }
    Optional<RateCurves> curve =
        wanted.equals(RATE) ? RateCurves.in(source, settings) : Optional.empty();
    if (curve.isPresent()) {
      series.put(RATE, curve.get().shortRates());
      curves.putAll(curve.get().byDate());
    } else {
      ValueColumn column = source.single(false);
      requireOtherThanPrices(column);
      read(List.of(column));
    }
  }

  public Map<LocalDate, Double> closes() {
    Map<LocalDate, Double> closes = new HashMap<>();
    Stream.ofNullable(series.get(CLOSE))
        .forEach(prices -> prices.byDate().forEach((date, cell) -> closes.put(date, cell.value())));
    return closes;
  }

  /** The cells of a date. A rate holds until the next, so its cell may be an earlier date's. */
  public List<Origin> originsOn(LocalDate date) {
    List<Origin> origins = new ArrayList<>();
    series.forEach(
        (one, values) -> {
          Map.Entry<LocalDate, Cell> cell = values.byDate().floorEntry(date);
          if (cell != null && (one.equals(RATE) || cell.getKey().equals(date))) {
            origins.add(
                new Origin(
                    channelsOf(one.quantity()),
                    values.column().table().name(),
                    values.label(),
                    cell.getValue().line()));
          }
        });
    return origins;
  }

  /** Scales the closes for the checks across rows. Events keep the prices as traded. */
  public void scaleCloses(ToDoubleFunction<LocalDate> factor) {
    unscaled = closes();
    Stream.ofNullable(series.get(CLOSE))
        .forEach(
            prices ->
                prices
                    .byDate()
                    .replaceAll(
                        (date, cell) ->
                            new Cell(cell.line(), cell.value() * factor.applyAsDouble(date))));
  }

  /**
   * Takes the holidays of a market whose own are not known from the dates of its prices.
   *
   * @return the calendar that the series follow from here on
   */
  public MarketCalendar settleCalendar() {
    DailyValues prices = series.getOrDefault(CLOSE, series.get(RETURN));
    if (prices != null) {
      NavigableSet<LocalDate> traded = new TreeSet<>();
      Stream.of(CLOSE, RETURN, InputSeries.of(Quantity.REALIZED))
          .flatMap(one -> Stream.ofNullable(series.get(one)))
          .flatMap(values -> values.byDate().keySet().stream())
          .filter(this::isSession)
          .forEach(traded::add);
      FileCalendar.shownBy(traded, settings.calendar(), settings.holidays())
          .ifPresent(
              calendar -> {
                settings = settings.withCalendar(calendar);
                prices.note(
                    calendar.closures().isEmpty()
                        ? "it has a price for every day, so the market is taken never to close"
                        : "its dates are taken as the sessions, with holidays on %s; if those are gaps in the data, name the exchange with --market"
                            .formatted(DailyValues.listed(List.copyOf(calendar.closures()))));
              });
    }
    return settings.calendar();
  }

  /** Everything but rates, stamped at each session's close. */
  public Optional<Source> source() {
    Optional.ofNullable(series.get(CLOSE)).ifPresent(DailySeries::checkSteps);
    NavigableSet<LocalDate> dates = new TreeSet<>();
    Set<Channel> channels = EnumSet.noneOf(Channel.class);
    series.forEach(
        (one, values) -> {
          if (!one.equals(RATE)) {
            dates.addAll(sessionsOf(values));
            channels.addAll(channelsOf(one.quantity()));
          }
        });
    new DailyChecks(
            settings,
            series.values().stream().filter(values -> values.quantity() != Quantity.RATE).toList(),
            dates)
        .run();
    DailyValues skew = series.get(InputSeries.of(Quantity.SKEW));
    if (skew != null && series.keySet().stream().noneMatch(one -> MonthTenor.matches(one.days()))) {
      skew.column().table().note("skew counts only on days with a 30-day implied variance");
    }
    List<MarketEvent> events = new ArrayList<>();
    for (LocalDate date : dates) {
      Instant close = settings.calendar().closingTime(date);
      events.addAll(
          DailyEvents.of(
              date,
              close,
              series.keySet(),
              one ->
                  one.equals(CLOSE)
                      ? unscaled.getOrDefault(date, value(one, date))
                      : value(one, date),
              followsAPrice(date)));
    }
    return events.isEmpty() ? Optional.empty() : Optional.of(Source.of(events, channels));
  }

  /** The rates over a span, beginning with the one that held at its start. */
  public Optional<Source> rates(Instant first, Instant last) {
    DailyValues rates = series.get(RATE);
    if (rates == null) {
      return Optional.empty();
    }
    List<RateReport> reports = new ArrayList<>();
    rates
        .byDate()
        .forEach(
            (date, cell) -> {
              Instant time = settings.calendar().closingTime(date);
              RateCurve curve = curves.getOrDefault(date, RateCurve.NONE);
              if (!time.isAfter(first)) {
                reports.clear();
                reports.add(new RateReport(first, cell.value(), curve));
              } else if (!time.isAfter(last) && isSession(date)) {
                reports.add(new RateReport(time, cell.value(), curve));
              }
            });
    if (reports.isEmpty()) {
      rates.column().table().note("its rates begin after the other inputs end");
    }
    return reports.isEmpty() ? Optional.empty() : Optional.of(Source.of(reports, Set.of()));
  }

  private void requireOtherThanPrices(ValueColumn column) {
    DailyValues prices = series.get(CLOSE);
    if (prices != null
        && prices.column().table().name().equals(column.table().name())
        && prices.column().column() == column.column()
        && prices.column().rows().keys().equals(column.rows().keys())) {
      throw column
          .table()
          .error(
              "%s holds the prices, and so not %s; pick another column like %s#COLUMN"
                  .formatted(prices.label(), column.series().label(), column.table().name()));
    }
  }

  private void read(List<ValueColumn> columns) {
    SymbolRows rows = columns.get(0).rows();
    List<DailyValues> all =
        columns.stream().map(column -> new DailyValues(column, new TreeMap<>())).toList();
    rows.open()
        .drain(
            row -> {
              Map<TimeColumn, LocalDate> dates = new HashMap<>();
              for (DailyValues values : all) {
                if (!values.column().isBlank(row)) {
                  put(
                      values,
                      dates.computeIfAbsent(values.column().time(), time -> dateOf(row, time)),
                      row);
                }
              }
            });
    if (all.stream().allMatch(values -> values.byDate().isEmpty())) {
      throw rows.table().error("holds dates but no values");
    }
    for (DailyValues values : all) {
      if (values.byDate().isEmpty()) {
        rows.table()
            .note("the column " + rows.table().label(values.column().column()) + " is empty");
      } else {
        series.put(values.column().series(), values);
      }
    }
  }

  /** Midnight in a third zone reads as the day before, which first shows on a Sunday. */
  private LocalDate dateOf(Row row, TimeColumn time) {
    Timestamp stamp = time.read(row);
    LocalDate date = stamp.dateIn(settings.calendar().zone());
    if (stamp.zone() != null
        && stamp.hasTimeOfDay()
        && date.getDayOfWeek() == DayOfWeek.SUNDAY
        && settings.calendar().session(date).isEmpty()) {
      throw time.table()
          .error(
              row,
              time.date(),
              "is on a Sunday in "
                  + settings.calendar().zone()
                  + "; write plain dates, or check --market");
    }
    return date;
  }

  private static void put(DailyValues values, LocalDate date, Row row) {
    double value = values.column().read(row);
    Cell earlier =
        Double.isNaN(value) ? null : values.byDate().putIfAbsent(date, new Cell(row.line(), value));
    if (earlier != null && earlier.value() != value) {
      throw values
          .column()
          .table()
          .error(
              row,
              "%s is also on line %s, with other values; intraday prices go to --ticks, and --column symbol=NAME tells instruments apart"
                  .formatted(date, earlier.line()));
    }
    if (values.byDate().size() > MAX_DATES) {
      throw values
          .column()
          .table()
          .error(row, "a daily file may hold at most " + MAX_DATES + " dates");
    }
  }

  private static void checkSteps(DailyValues prices) {
    Cell before = null;
    for (Cell cell : prices.byDate().values()) {
      if (before != null
          && Math.max(cell.value() / before.value(), before.value() / cell.value())
              > MAX_PRICE_RATIO) {
        throw prices.error(
            cell.line(),
            "the price %s cannot follow %s on line %s; a split goes to --adjustments"
                .formatted(cell.value(), before.value(), before.line()));
      }
      before = cell;
    }
  }

  /** The dates that count. Vendors fill holidays in, but a price shows that the market was open. */
  private List<LocalDate> sessionsOf(DailyValues values) {
    Table table = values.column().table();
    Quantity quantity = values.column().series().quantity();
    boolean prices = quantity == Quantity.CLOSE || quantity == Quantity.RETURN;
    List<LocalDate> odd =
        values.byDate().keySet().stream()
            .filter(date -> prices ? settings.calendar().session(date).isEmpty() : !isSession(date))
            .toList();
    if (!odd.isEmpty() && !(prices && settings.calendar() instanceof FileCalendar)) {
      String dates = DailyValues.listed(odd);
      table.note(
          prices
              ? "has prices on dates when the market was closed (" + dates + "); check --market"
              : "ignoring dates when the market was closed: " + dates);
    }
    return values.byDate().keySet().stream().filter(this::isSession).toList();
  }

  /** A price that only repeats the one before is a vendor's filling, not a session. */
  private boolean isSession(LocalDate date) {
    if (settings.calendar().session(date).isPresent() || Math.abs(value(RETURN, date)) > 0) {
      return true;
    }
    DailyValues prices = series.get(CLOSE);
    if (prices == null || !prices.byDate().containsKey(date)) {
      return false;
    }
    Map.Entry<LocalDate, Cell> before = prices.byDate().lowerEntry(date);
    return before == null || before.getValue().value() != value(CLOSE, date);
  }

  private static Set<Channel> channelsOf(Quantity quantity) {
    return switch (quantity) {
      case CLOSE, RETURN -> Set.of(Channel.RETURN);
      case REALIZED -> Set.of(Channel.REALIZED);
      case BIPOWER -> Set.of(Channel.BIPOWER);
      case IMPLIED, SWAP -> Set.of(Channel.IMPLIED);
      case SKEW -> Set.of(Channel.CUMULANTS);
      case RATE -> Set.of();
    };
  }

  private boolean followsAPrice(LocalDate date) {
    DailyValues prices = series.get(CLOSE);
    DailyValues returns = series.get(RETURN);
    LocalDate priced =
        prices != null && prices.byDate().containsKey(date) ? prices.byDate().lowerKey(date) : null;
    return priced != null
        && (returns == null || returns.byDate().subMap(priced, false, date, false).isEmpty());
  }

  private double value(InputSeries one, LocalDate date) {
    DailyValues values = series.get(one);
    Cell cell = values == null ? null : values.byDate().get(date);
    return cell == null ? Double.NaN : cell.value();
  }
}
