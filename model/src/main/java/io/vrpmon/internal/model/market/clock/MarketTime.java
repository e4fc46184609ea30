package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.agenda.Agenda;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * What must be put back into a model's figures at one moment, to make them the market's.
 *
 * @param held the kinds of event that the session has held so far
 * @param coming in the order of their sessions
 * @param quotedDays the longest tenor that is quoted; 0 if none is
 */
public record MarketTime(
    Agenda agenda, List<String> held, List<ComingEvent> coming, double quotedDays) {
  public static final MarketTime PLAIN = of(Agenda.NONE);

  public static MarketTime of(Agenda agenda) {
    return new MarketTime(agenda, List.of(), List.of(), 0);
  }

  /** Whether the models' figures are the market's as they stand. */
  public boolean isPlain() {
    return agenda.equals(Agenda.NONE);
  }

  /** The events in the sessions after one, and up to another. */
  public List<ComingEvent> inSessions(int after, int through) {
    return coming.stream()
        .filter(one -> one.sessions() > after && one.sessions() <= through)
        .toList();
  }

  /**
   * What events add to an annualised variance from one day, exclusive, to another. Beyond the
   * agenda's reach they go on at the same rate.
   *
   * @param after is -1 to count from now
   */
  public double annualised(int after, int days, ToDoubleFunction<ComingEvent> variance) {
    double sum = 0;
    for (ComingEvent event : coming) {
      sum += event.days() > after && event.days() <= days ? variance.applyAsDouble(event) : 0;
    }
    return sum * Units.DAYS_PER_YEAR / (Math.min(days, Agenda.REACH_DAYS) - Math.max(0, after));
  }

  /** The figures that states publish of the session's events, and of the next one of each kind. */
  public Map<String, Double> details() {
    Map<String, Double> details = new TreeMap<>();
    held.forEach(kind -> details.put("event_" + kind, 1.0));
    for (ComingEvent event : coming) {
      String name = "event_" + event.kind();
      if (details.putIfAbsent(name + "_days", (double) event.days()) == null) {
        details.put(name + "_move", Math.sqrt(event.variance()));
        if (!event.isClosure() && quotedDays > 0 && event.days() <= quotedDays) {
          details.put(name + "_implied_move", Math.sqrt(event.impliedVariance()));
        }
      }
    }
    return details;
  }

  void save(StateWriter out) {
    agenda.save(out);
    out.writeList(held, (kind, to) -> to.writeText(kind));
    out.writeList(coming, ComingEvent::save).writeDouble(quotedDays);
  }

  static MarketTime restore(StateReader in) {
    return new MarketTime(
        Agenda.restore(in),
        in.readList(StateReader::readText),
        in.readList(ComingEvent::restore),
        in.readDouble());
  }
}
