package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.Simulation;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.files.DailyRow;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A model's simulated history.
 *
 * @param rows each session as in a daily file, with the true states as further columns
 */
public record DailySimulation(List<Observation> sessions, List<Map<String, Object>> rows) {
  public static DailySimulation of(
      Model model, MarketCalendar calendar, LocalDate start, int days, long seed) {
    Simulation simulation = new Simulation(model, seed);
    List<Observation> sessions = new ArrayList<>();
    List<Map<String, Object>> rows = new ArrayList<>();
    for (MarketCalendar.Session session : hours(calendar, start, days)) {
      Observation seen = simulation.next(session.date(), session.close());
      Map<String, Object> row = DailyRow.of(seen);
      double[] state = simulation.state();
      row.put("true_variance", model.variance(state));
      row.put("true_intensity", model.intensity(state));
      row.put("true_jumps", simulation.jumps());
      for (int i = 0; i < state.length; i++) {
        row.put("true_" + model.stateNames().get(i), state[i]);
      }
      sessions.add(seen);
      rows.add(row);
    }
    return new DailySimulation(sessions, rows);
  }

  private static List<MarketCalendar.Session> hours(
      MarketCalendar calendar, LocalDate start, int days) {
    return Stream.iterate(start, date -> date.plusDays(1))
        .map(calendar::session)
        .flatMap(Optional::stream)
        .limit(days)
        .toList();
  }
}
