package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import java.util.List;

/**
 * An event or a closure, with its size as now known. Variances are of its log return, and are not
 * annualised.
 *
 * @param days and {@code sessions} until its session; 0 if that is the one in progress
 * @param variance what is expected, and {@code impliedVariance} what options price
 * @param logRealized the mean, and {@code realizedSpread} the deviation, of the log of the factor
 *     by which it multiplies its session's realized variance
 */
public record ComingEvent(
    String kind,
    int days,
    int sessions,
    double variance,
    double impliedVariance,
    double logRealized,
    double realizedSpread) {

  boolean isClosure() {
    return ScheduledEvent.isClosure(kind);
  }

  /** The same event with both variances multiplied. */
  ComingEvent times(double factor) {
    return new ComingEvent(
        kind,
        days,
        sessions,
        factor * variance,
        factor * impliedVariance,
        logRealized,
        realizedSpread);
  }

  /** The sum of what options price for those of the events that lie within a tenor. */
  static double impliedWithin(List<ComingEvent> events, double tenorDays) {
    double sum = 0;
    for (ComingEvent event : events) {
      sum += event.days <= tenorDays ? event.impliedVariance : 0;
    }
    return sum;
  }

  void save(StateWriter out) {
    out.writeText(kind).writeInt(days).writeInt(sessions).writeDouble(variance);
    out.writeDouble(impliedVariance).writeDouble(logRealized).writeDouble(realizedSpread);
  }

  static ComingEvent restore(StateReader in) {
    return new ComingEvent(
        in.readText(),
        in.readInt(),
        in.readInt(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }
}
