package io.vrpmon.internal.api;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.inputs.RejectionTally;
import io.vrpmon.internal.replay.inputs.daily.DailyEvents;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import io.vrpmon.internal.replay.inputs.series.Unit;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Daily series in memory, checked as a file's are, whose dates are the market's sessions. */
public final class DailyColumns {
  private final List<LocalDate> dates;

  /** In the product's own units. */
  private final SortedMap<InputSeries, double[]> series = new TreeMap<>();

  public DailyColumns(List<LocalDate> dates) {
    this.dates = List.copyOf(dates);
    for (int i = 1; i < dates.size(); i++) {
      if (!dates.get(i).isAfter(dates.get(i - 1))) {
        throw new InvalidInputException(
            "the dates must ascend, but %s follows %s".formatted(dates.get(i), dates.get(i - 1)));
      }
    }
  }

  /** Takes a column under its name in a daily file. A null unit is the usual one. */
  public void put(String name, double[] values, @Nullable String unitName) {
    InputSeries named = InputSeries.required(name);
    Quantity quantity = named.quantity();
    if (values.length != dates.size()) {
      throw new InvalidInputException(
          "%s has %s values for %s dates".formatted(name, values.length, dates.size()));
    }
    String choices = quantity.units().stream().map(Unit::label).collect(Collectors.joining(", "));
    if (unitName == null && !quantity.looksUsual(values)) {
      throw new InvalidInputException(
          "%s does not look like its usual unit; state the unit, one of %s"
              .formatted(name, choices));
    }
    Unit unit =
        quantity.units().stream()
            .filter(one -> unitName == null || one.label().equals(unitName))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "the unit of %s is one of %s, not '%s'"
                            .formatted(name, choices, unitName)));
    double[] converted = DoubleStream.of(values).map(unit::convert).toArray();
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i]) && !quantity.admits(converted[i])) {
        throw new InvalidInputException(
            "%s of %s on %s is impossible: %s"
                .formatted(name, values[i], dates.get(i), quantity.range()));
      }
    }
    series.put(named, converted);
  }

  /** Sequences the columns as the service would. */
  public MarketHistory history(String symbol, ExchangeCalendar market, Consumer<String> notes) {
    if (dates.isEmpty() || series.isEmpty()) {
      throw new InvalidInputException("a history needs at least one date and one column");
    }
    Set<LocalDate> given = Set.copyOf(dates);
    MarketCalendar calendar =
        market.withClosures(
            dates
                .get(0)
                .datesUntil(dates.get(dates.size() - 1))
                .filter(date -> !given.contains(date))
                .toList());
    List<MarketEvent> events = new ArrayList<>();
    for (int day = 0; day < dates.size(); day++) {
      int index = day;
      Instant close = calendar.closingTime(dates.get(day));
      double rate = value(InputSeries.of(Quantity.RATE), day);
      if (!Double.isNaN(rate)) {
        events.add(new MarketEvent.RateReport(close, rate));
      }
      boolean followsAPrice = day > 0 && !Double.isNaN(price(day - 1) + price(day));
      events.addAll(
          DailyEvents.of(
              dates.get(day), close, series.keySet(), one -> value(one, index), followsAPrice));
    }
    List<JournalEntry> journal = new ArrayList<>();
    RejectionTally tally = new RejectionTally(journal::add);
    Sequencer.run(
        SequencerSettings.of(calendar).withInterval(Duration.ZERO),
        events.iterator(),
        List.of(),
        tally);
    tally.summary().forEach(notes);
    return MarketHistory.of(symbol, calendar, journal);
  }

  private double price(int day) {
    return value(InputSeries.of(Quantity.CLOSE), day);
  }

  private double value(InputSeries one, int day) {
    double[] values = series.get(one);
    return values == null ? Double.NaN : values[day];
  }
}
