package io.vrpmon.internal.replay.simulation;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.replay.files.CsvOutput;
import io.vrpmon.internal.replay.files.DailyRow;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Quarterly reports for a simulated stock. Each comes after a close and adds a normal return to the
 * next session, and implied variances price it with no premium.
 */
public final class SimulatedEarnings {
  private static final String KIND = "earnings";
  private static final double MAX_MOVE = 0.15;

  /** A report comes thirteen weeks after the last, give or take this many days. */
  private static final int SLACK_DAYS = 7;

  private static final int QUARTER_DAYS = 91;

  /** The move comes before the open, so the hours that follow are only busier. */
  private static final double REALIZED_FACTOR = 3;

  private final double move;
  private final RandomStream random;
  private final List<LocalDate> dates = new ArrayList<>();
  private final NavigableSet<LocalDate> sessions = new TreeSet<>();

  /**
   * The move is the standard deviation of a report's log return. Reports run on past the last date.
   */
  public SimulatedEarnings(
      double move, MarketCalendar calendar, LocalDate first, LocalDate last, long seed) {
    this.move =
        Checks.between(
            Checks.positive(move, "--earnings"),
            0,
            MAX_MOVE,
            "--earnings, a decimal such as 0.05,");
    random = new RandomStream(RandomStream.derive(seed, KIND));
    for (LocalDate due = first.plusDays(QUARTER_DAYS / 2);
        due.isBefore(last.plusDays(Agenda.REACH_DAYS));
        due = due.plusDays(QUARTER_DAYS)) {
      LocalDate date =
          sessionFrom(calendar, due.plusDays(random.below(2 * SLACK_DAYS + 1) - SLACK_DAYS));
      dates.add(date);
      sessions.add(sessionFrom(calendar, date.plusDays(1)));
    }
  }

  /** The history with the reports in it, and the return of each in the column true_event. */
  public DailySimulation addedTo(DailySimulation ordinary) {
    List<Observation> observed = new ArrayList<>();
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int i = 0; i < ordinary.sessions().size(); i++) {
      Observation seen = ordinary.sessions().get(i);
      double jump = sessions.contains(seen.date()) ? move * random.normal() : 0;
      Map<String, Object> row = new LinkedHashMap<>(ordinary.rows().get(i));
      observed.add(with(seen, jump));
      row.putAll(DailyRow.of(observed.get(i)));
      row.put("true_event", jump);
      rows.add(row);
    }
    return new DailySimulation(observed, rows);
  }

  /** Writes the file that {@code --events} reads. */
  public void write(Path path) throws IOException {
    try (CsvOutput file = CsvOutput.toFile(path, "date,kind,time")) {
      dates.forEach(date -> file.row(date, KIND, "after-close"));
      file.commit();
    }
  }

  private Observation with(Observation seen, double jump) {
    double busy = jump == 0 ? 1 : REALIZED_FACTOR;
    return seen.withReturn(seen.logReturn() + jump)
        .withRealized(
            RealizedMeasures.of(
                busy * seen.realized().variance(), busy * seen.realized().bipower()))
        .withImplied(
            seen.implied().stream()
                .map(
                    one ->
                        new ImpliedVariance(
                            one.kind(),
                            one.days(),
                            one.variance() + within(seen.date(), one.days()) / one.years()))
                .toList())
        .withCumulants(
            seen.cumulants().stream()
                .map(
                    one ->
                        new Cumulants(
                            one.days(),
                            one.second() + within(seen.date(), one.days()),
                            one.third()))
                .toList());
  }

  /** The variance of the reports within a tenor. */
  private double within(LocalDate date, double days) {
    return move * move * sessions.subSet(date, false, date.plusDays((long) days), true).size();
  }

  private static LocalDate sessionFrom(MarketCalendar calendar, LocalDate date) {
    return Stream.iterate(date, day -> day.plusDays(1))
        .filter(day -> calendar.session(day).isPresent())
        .findFirst()
        .orElseThrow();
  }
}
