package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.Simulation;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.files.CsvOutput;
import io.vrpmon.internal.replay.inputs.series.Quantity;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A model's simulated history as a daily file, with the true states as further columns. */
public final class DailySimulation {
  private static final double MONTH_DAYS = Units.DAYS_PER_YEAR / 12;
  private static final double SKEW_DAYS = 30;

  private DailySimulation() {}

  public static void write(
      Model model,
      MarketCalendar calendar,
      LocalDate start,
      int days,
      long seed,
      Function<String, CsvOutput> open)
      throws IOException {
    Simulation simulation = new Simulation(model, seed);
    Iterator<Map<String, Object>> rows =
        sessions(calendar, start, days).stream()
            .map(session -> row(model, simulation, session))
            .iterator();
    Map<String, Object> first = rows.next();
    try (CsvOutput file = open.apply(String.join(",", first.keySet()))) {
      file.row(first.values());
      rows.forEachRemaining(
          row ->
              file.row(
                  first.keySet().stream().map(column -> row.getOrDefault(column, "")).toList()));
      file.commit();
    }
  }

  static List<MarketCalendar.Session> sessions(MarketCalendar calendar, LocalDate start, int days) {
    return Stream.iterate(start, date -> date.plusDays(1))
        .map(calendar::session)
        .flatMap(Optional::stream)
        .limit(days)
        .toList();
  }

  private static Map<String, Object> row(
      Model model, Simulation simulation, MarketCalendar.Session session) {
    Observation seen = simulation.next(session.date(), session.close());
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("date", seen.date());
    row.put("return", seen.logReturn());
    if (seen.has(Channel.REALIZED)) {
      row.put("rv", seen.realized().variance() * Units.SESSION);
    }
    if (seen.has(Channel.BIPOWER)) {
      row.put("bv", seen.realized().bipower() * Units.SESSION);
    }
    for (ImpliedVariance implied : seen.implied()) {
      row.put(
          (implied.kind() == ImpliedVariance.Kind.SWAP ? "vs_" : "iv_") + tenor(implied.days()),
          100 * Math.sqrt(implied.variance()));
    }
    for (Cumulants cumulants : seen.cumulants()) {
      if (cumulants.days() == SKEW_DAYS) {
        double skewness = cumulants.third() / (cumulants.second() * Math.sqrt(cumulants.second()));
        // A heavy-tailed error can pass what the readers take for possible.
        row.put("skew", Quantity.SKEW.admits(skewness) ? 100 - 10 * skewness : Double.NaN);
      }
    }
    double[] state = simulation.state();
    row.put("true_variance", model.variance(state));
    row.put("true_intensity", model.intensity(state));
    row.put("true_jumps", simulation.jumps());
    for (int i = 0; i < state.length; i++) {
      row.put("true_" + model.stateNames().get(i), state[i]);
    }
    return row;
  }

  private static String tenor(double days) {
    double months = days / MONTH_DAYS;
    return Math.abs(months - Math.rint(months)) < 1e-9
        ? Math.round(months) + "m"
        : Math.round(days) + "d";
  }
}
