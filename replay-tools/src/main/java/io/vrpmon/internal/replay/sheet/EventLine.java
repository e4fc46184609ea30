package io.vrpmon.internal.replay.sheet;

import io.vrpmon.internal.model.market.agenda.ScheduledEvent;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The next announcement of one kind, as the sheet gives it. Moves are standard deviations of its
 * log return.
 *
 * @param session the first that closes after it
 * @param impliedMove NaN if no quote reaches that far
 */
record EventLine(String kind, LocalDate session, double expectedMove, double impliedMove) {
  /** The soonest comes first. */
  static List<EventLine> of(Observation latest, Map<String, Double> details) {
    List<EventLine> lines = new ArrayList<>();
    for (String kind :
        latest.agenda().events().stream().map(ScheduledEvent::kind).distinct().toList()) {
      String name = "event_" + kind;
      Double days = details.get(name + "_days");
      if (days != null) {
        lines.add(
            new EventLine(
                kind,
                latest.date().plusDays(days.longValue()),
                details.getOrDefault(name + "_move", Double.NaN),
                details.getOrDefault(name + "_implied_move", Double.NaN)));
      }
    }
    lines.sort(Comparator.comparing(EventLine::session));
    return lines;
  }
}
