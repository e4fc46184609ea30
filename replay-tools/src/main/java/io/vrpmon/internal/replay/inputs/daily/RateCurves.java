package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.events.RateCurve;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.SeriesTable;
import io.vrpmon.internal.replay.inputs.series.SymbolRows;
import io.vrpmon.internal.replay.inputs.series.ValueColumn;
import io.vrpmon.internal.replay.table.Row;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.TimeColumn;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of par yields with a column for each tenor, as the US Treasury and FRED publish.
 *
 * @param shortRates the three-month rates, for everything but options
 */
record RateCurves(DailyValues shortRates, Map<LocalDate, RateCurve> byDate) {
  private static final InputSeries RATE = InputSeries.of(Quantity.RATE);
  private static final double SHORT_DAYS = 91;
  private static final Pattern TENOR =
      Pattern.compile(
          "(?i)(?:(dgs)|rate|yield)?[ _]?(\\d{1,3}(?:\\.\\d)?)[ _-]?(?:(d|w|m|y)(?:ay|eek|k|o|onth|r|ear)?s?)?");

  /** Empty unless the file has several tenors and the user has not picked one rate. */
  static Optional<RateCurves> in(SeriesTable source, InputSettings settings) {
    Table table = source.table();
    NavigableMap<Double, Integer> tenors = new TreeMap<>();
    table
        .columns()
        .forEach(column -> days(table.heading(column)).ifPresent(days -> tenors.put(days, column)));
    if (tenors.size() < 2
        || source.picked() != Table.ABSENT
        || table.stated("rate").isPresent()
        || table.keys().contains("rate")) {
      return Optional.empty();
    }
    if (tenors.size() > RateCurve.MAX_POINTS) {
      throw table.error("a curve may have at most " + RateCurve.MAX_POINTS + " tenors");
    }
    TimeColumn time = TimeColumn.of(source.whole()).reported();
    int last = tenors.lastEntry().getValue();
    SymbolRows rows = source.rows(time, last);
    // Short rates near zero look alike in any unit, so the longest tenor speaks for all.
    ValueColumn longest = ValueColumn.of(rows, time, last, RATE, settings.units());
    table.report("curve", table.labels(tenors.values()));
    var curves = new RateCurves(new DailyValues(longest, new TreeMap<>()), new HashMap<>());
    rows.open()
        .drain(
            row -> {
              List<RateCurve.Point> points =
                  tenors.entrySet().stream()
                      .map(
                          tenor ->
                              new RateCurve.Point(
                                  tenor.getKey(),
                                  new ValueColumn(
                                          rows, time, tenor.getValue(), RATE, longest.unit())
                                      .read(row)))
                      .filter(point -> !Double.isNaN(point.parYield()))
                      .toList();
              if (!points.isEmpty()) {
                curves.add(
                    time.read(row).dateIn(settings.calendar().zone()), row, new RateCurve(points));
              }
            });
    if (curves.byDate.isEmpty()) {
      throw table.error("holds dates but no values");
    }
    return Optional.of(curves);
  }

  private void add(LocalDate date, Row row, RateCurve curve) {
    RateCurve twin = byDate.put(date, curve);
    if (twin != null && !twin.equals(curve)) {
      throw shortRates.error(row.line(), date + " is given twice, with other values");
    }
    if (byDate.size() > DailySeries.MAX_DATES) {
      throw shortRates.error(
          row.line(), "a daily file may hold at most " + DailySeries.MAX_DATES + " dates");
    }
    shortRates.byDate().put(date, new DailyValues.Cell(row.line(), curve.rate(SHORT_DAYS)));
  }

  /**
   * Cboe counts 30, 60, 91 and 182 days for one, two, three and six months. FRED's DGS2 is two
   * years.
   */
  private static OptionalDouble days(String name) {
    Matcher tenor = TENOR.matcher(name);
    if (!tenor.matches() || (tenor.group(1) == null && tenor.group(3) == null)) {
      return OptionalDouble.empty();
    }
    double unit =
        switch (Objects.requireNonNullElse(tenor.group(3), "y").toLowerCase(Locale.ROOT)) {
          case "d" -> 1;
          case "w" -> 7;
          case "m" -> Units.DAYS_PER_YEAR / 12.0;
          default -> Units.DAYS_PER_YEAR;
        };
    double days = Math.floor(Double.parseDouble(tenor.group(2)) * unit + 1e-9);
    return days > 0 && days <= RateCurve.MAX_DAYS
        ? OptionalDouble.of(days)
        : OptionalDouble.empty();
  }
}
