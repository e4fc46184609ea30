package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.replay.table.Cursor;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Events in time order, which can be read any number of times, with their span known in advance.
 */
public record Source(
    Instant first, Instant last, Set<Channel> channels, Supplier<Cursor<MarketEvent>> events) {
  /** The source of these events, which must be in time order. There must be at least one. */
  public static Source of(List<? extends MarketEvent> events, Set<Channel> channels) {
    return new Source(
        events.get(0).time(),
        events.get(events.size() - 1).time(),
        channels,
        () -> Cursor.over(events));
  }
}
