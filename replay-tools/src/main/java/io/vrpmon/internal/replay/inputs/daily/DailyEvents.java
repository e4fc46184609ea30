package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Turns one date's daily figures into the events that a vendor would have sent at its close. */
public final class DailyEvents {
  private DailyEvents() {}

  /**
   * Everything but the rate, in a sequencer's order.
   *
   * @param value in the product's unit; NaN for a series that has none on this date
   * @param followsAPrice whether this session and the one before both have a price
   */
  public static List<MarketEvent> of(
      LocalDate date,
      Instant time,
      Set<InputSeries> series,
      ToDoubleFunction<InputSeries> value,
      boolean followsAPrice) {
    ToDoubleFunction<Quantity> plain = quantity -> value.applyAsDouble(InputSeries.of(quantity));
    List<MarketEvent> events = new ArrayList<>();
    List<ImpliedVariance> curve =
        series.stream()
            .filter(one -> one.days() > 0 && !Double.isNaN(value.applyAsDouble(one)))
            .map(one -> one.implied(value.applyAsDouble(one)))
            .toList();
    double skewness = plain.applyAsDouble(Quantity.SKEW);
    if (!curve.isEmpty() || !Double.isNaN(skewness)) {
      events.add(new MarketEvent.ImpliedReport(time, curve, skewness));
    }
    double price = plain.applyAsDouble(Quantity.CLOSE);
    // Two prices leave no doubt whether a return is simple or logarithmic, so they win.
    double logReturn = followsAPrice ? Double.NaN : plain.applyAsDouble(Quantity.RETURN);
    if (!Double.isNaN(price) || !Double.isNaN(logReturn)) {
      events.add(new MarketEvent.SessionClose(time, date, price, logReturn));
    }
    double variance = plain.applyAsDouble(Quantity.REALIZED);
    double bipower = plain.applyAsDouble(Quantity.BIPOWER);
    if (!Double.isNaN(variance) || !Double.isNaN(bipower)) {
      events.add(new MarketEvent.RealizedReport(time, date, variance, bipower, Double.NaN));
    }
    return events;
  }
}
