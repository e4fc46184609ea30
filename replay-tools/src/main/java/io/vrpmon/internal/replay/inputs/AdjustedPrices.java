package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.replay.inputs.series.Source;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Scales daily closes and ticks alike for splits, dividends and rolls. */
final class AdjustedPrices {
  private final MarketCalendar calendar;
  private final ToDoubleFunction<LocalDate> factors;

  /** A session with no official close is judged by its last tick within the hours. */
  AdjustedPrices(
      MarketCalendar calendar,
      PriceAdjustments adjustments,
      Map<LocalDate, Double> official,
      List<Source> sources) {
    this.calendar = calendar;
    Map<LocalDate, Tick> lastTicks = new HashMap<>();
    for (Source source : sources) {
      if (holdsPrices(source)) {
        source.events().get().drain(event -> keepIfLast(event, lastTicks));
      }
    }
    NavigableMap<LocalDate, Double> closes = new TreeMap<>(official);
    lastTicks.forEach((date, tick) -> closes.putIfAbsent(date, tick.price()));
    factors = adjustments.factors(closes);
  }

  double factor(LocalDate date) {
    return factors.applyAsDouble(date);
  }

  Source scaled(Source source) {
    return !holdsPrices(source)
        ? source
        : new Source(
            source.first(),
            source.last(),
            source.channels(),
            () -> source.events().get().map(this::scaled));
  }

  private MarketEvent scaled(MarketEvent event) {
    return event instanceof Tick tick
        ? new Tick(
            tick.time(), tick.price() * factor(calendar.dateAt(tick.time())), tick.logReturn())
        : event;
  }

  private void keepIfLast(MarketEvent event, Map<LocalDate, Tick> lastTicks) {
    LocalDate date = calendar.dateAt(event.time());
    if (event instanceof Tick tick
        && tick.price() > 0
        && calendar.session(date).filter(hours -> hours.isTrading(tick.time())).isPresent()) {
      lastTicks.merge(
          date, tick, (known, other) -> other.time().isBefore(known.time()) ? known : other);
    }
  }

  private static boolean holdsPrices(Source source) {
    return source.channels().contains(Channel.RETURN);
  }
}
