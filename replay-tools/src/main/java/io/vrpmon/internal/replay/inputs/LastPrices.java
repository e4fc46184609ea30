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

/** Finds the price at which each session ended. */
final class LastPrices {
  private LastPrices() {}

  /** A session with no official close has its last tick within the hours. */
  static NavigableMap<LocalDate, Double> of(
      MarketCalendar calendar, Map<LocalDate, Double> official, List<Source> sources) {
    Map<LocalDate, Tick> lastTicks = new HashMap<>();
    for (Source source : sources) {
      if (source.channels().contains(Channel.RETURN)) {
        source.events().get().drain(event -> keepIfLast(calendar, event, lastTicks));
      }
    }
    NavigableMap<LocalDate, Double> closes = new TreeMap<>(official);
    lastTicks.forEach((date, tick) -> closes.putIfAbsent(date, tick.price()));
    return closes;
  }

  private static void keepIfLast(
      MarketCalendar calendar, MarketEvent event, Map<LocalDate, Tick> lastTicks) {
    LocalDate date = calendar.dateAt(event.time());
    if (event instanceof Tick tick
        && tick.price() > 0
        && calendar.session(date).filter(hours -> hours.isTrading(tick.time())).isPresent()) {
      lastTicks.merge(
          date, tick, (known, other) -> other.time().isBefore(known.time()) ? known : other);
    }
  }
}
