package io.vrpmon.internal.app.service;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.sheet.SwapSpec;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.records.PositionRecords;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.Topic;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Sends a user's swaps to the positions topic: all of them, or none if one is wrong. */
final class PositionFeed {
  private PositionFeed() {}

  static void send(
      List<SwapSpec> swaps, InputOptions inputs, ClusterOptions cluster, PrintWriter out) {
    Map<String, MarketCalendar> calendars = new HashMap<>();
    Function<String, MarketCalendar> calendarOf =
        symbol ->
            cluster
                .symbolSettings(symbol, inputs::note)
                .map(settings -> settings.sequencing().calendar())
                .orElseGet(() -> inputs.namedCalendar(symbol));
    Map<List<String>, Position> records = new LinkedHashMap<>();
    for (SwapSpec swap : swaps) {
      String symbol = Checks.symbol(swap.symbol().isEmpty() ? inputs.symbol() : swap.symbol());
      Position record = record(swap, symbol, calendars.computeIfAbsent(symbol, calendarOf));
      if (records.put(List.of(symbol, swap.id()), record) != null) {
        throw new InvalidInputException("an earlier swap is called " + swap.id() + " too")
            .at(swap.place());
      }
    }
    try (Publisher publisher = cluster.publisher(List.of(Topic.POSITIONS))) {
      records.values().forEach(publisher::send);
    }
    long closed = swaps.stream().filter(SwapSpec::closes).count();
    out.println(
        "Published positions: " + (swaps.size() - closed) + " booked and " + closed + " closed.");
  }

  /** A default id or start would make a second publication of the same file book other swaps. */
  private static Position record(SwapSpec swap, String symbol, MarketCalendar calendar) {
    LocalDate start = swap.start();
    if (swap.id().isEmpty() || (start == null && !swap.closes())) {
      throw new InvalidInputException("a position in the service needs an id and a start")
          .at(swap.place());
    }
    return start == null || swap.closes()
        ? PositionRecords.closing(symbol, swap.id())
        : PositionRecords.toRecord(symbol, swap.scheduled(start, calendar).terms());
  }
}
