package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.records.PositionRecords;
import io.vrpmon.internal.streams.stage.Arrival;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.Outbox;
import io.vrpmon.internal.streams.stage.Refusal;
import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.internal.streams.stage.SymbolStore;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Turns one symbol's positions into journal entries. It knows which are live, to bound them. */
record PositionLedger(
    String symbol, MarketCalendar calendar, SymbolStore store, Frames frames, Outbox outbox) {
  /** A valuation of this many, with the longest ids, is still well within a Kafka record. */
  static final int MAX_LIVE = 500;

  /**
   * The entries of positions that came together. Any that cannot be booked is rejected.
   *
   * @param reached how far the symbol's journal has come, in microseconds
   */
  List<PositionEntry> book(List<Arrival> inputs, long reached) {
    Instant time = reached == Micros.NEVER ? Instant.EPOCH : Micros.instant(reached);
    LocalDate date = calendar.dateAt(time);
    Map<String, LocalDate> lastSessions = new TreeMap<>();
    store
        .snapshot()
        .map(StoreFormat::reader)
        .ifPresent(
            in ->
                in.readList(from -> Map.entry(from.readText(), from.readDate()))
                    .forEach(live -> lastSessions.put(live.getKey(), live.getValue())));
    lastSessions.values().removeIf(last -> last.isBefore(date));
    List<PositionEntry> entries = new ArrayList<>();
    for (Arrival input : inputs) {
      var record = (Position) frames.read(Topic.POSITIONS, input.headers(), input.value());
      String id = record.getId();
      ScheduledSwap swap = PositionRecords.toSwap(record, calendar).orElse(null);
      if (swap != null && !lastSessions.containsKey(id) && lastSessions.size() >= MAX_LIVE) {
        String fault = symbol + " has " + MAX_LIVE + " live positions, which is the most; net some";
        outbox.reject(input, new Refusal(symbol, RejectReason.OVER_LIMIT, fault));
      } else {
        lastSessions.compute(id, (same, old) -> swap == null ? null : swap.lastSession());
        entries.add(new PositionEntry(date, time, id, swap, true));
      }
    }
    store.putSnapshot(
        StoreFormat.writer()
            .writeList(
                lastSessions.entrySet(),
                (live, to) -> to.writeText(live.getKey()).writeDate(live.getValue()))
            .toBytes());
    if (!entries.isEmpty()) {
      PositionEntry last = entries.remove(entries.size() - 1);
      entries.add(new PositionEntry(date, time, last.id(), last.swap(), false));
    }
    return entries;
  }
}
