package io.vrpmon.internal.app.service;

import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.records.PositionRecords;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The demo's swaps on its simulated markets. Each is booked again when it expires. */
final class DemoBook {
  /** A new swap starts this long ago, so that it has accrued some variance. */
  private static final int RUNNING_DAYS = 7;

  private record Terms(String symbol, String id, double vega, double strike, int days) {}

  private static final List<Terms> SWAPS =
      List.of(
          new Terms("SIM", "short-1m", -100_000, 19, 30),
          new Terms("SIM2", "short-2m", -50_000, 18.5, 61),
          new Terms("SIM2", "hedge-1m", 20_000, 18, 30),
          new Terms("SIM3", "long-1m", 30_000, 17.5, 30));

  private final Map<Terms, LocalDate> expiries = new HashMap<>();
  private final Publisher publisher;

  DemoBook(Publisher publisher) {
    this.publisher = publisher;
  }

  /** Books the swaps that are not running on a date. */
  void rollTo(LocalDate date) {
    for (Terms swap : SWAPS) {
      if (expiries.getOrDefault(swap, LocalDate.MIN).isBefore(date)) {
        LocalDate start = date.minusDays(RUNNING_DAYS);
        LocalDate expiry = start.plusDays(swap.days);
        expiries.put(swap, expiry);
        publisher.send(
            PositionRecords.toRecord(
                swap.symbol,
                new VarianceSwap(
                    swap.id, swap.vega, swap.strike, start, expiry, VarianceSwap.NO_CAP)));
      }
    }
  }
}
