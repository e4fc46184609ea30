package io.vrpmon.internal.replay.simulation;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A stock with earnings is held against its twin without them, whose figures are the right ones
 * between reports. Prints the manual's figures.
 */
@Tag("statistical")
class SimulatedEarningsTest {
  private static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  private static final ModelRun DESK = ModelRun.of(ModelCatalog.named("desk"));
  private static final LocalDate START = LocalDate.of(2000, 1, 3);
  private static final double MOVE = 0.05;
  private static final int SESSIONS = 2520;

  /** The first year teaches the size of a report. */
  private static final int FIRST_SCORED = 252;

  /** What a monitor said at each close. Only the eves of reports have densities. */
  private static final class Run {
    private final List<Output.State> states = new ArrayList<>();
    private final List<Output.Premium> premia = new ArrayList<>();
    private final Map<Target, List<Output.Density>> eves = new EnumMap<>(Target.class);

    Run(List<Observation> sessions, Collection<Integer> reports) {
      var monitor =
          new Monitor(
              "S", new MonitorSettings(1, List.of(DESK), List.of(30), 2048, AlertRules.defaults()));
      for (int i = 0; i < sessions.size(); i++) {
        if (reports.contains(i + 1)) {
          monitor.accept(sessions.get(i), this::take);
        } else {
          monitor.skim(sessions.get(i), this::take);
        }
      }
    }

    private void take(Output output) {
      if (output instanceof Output.State state) {
        states.add(state);
      } else if (output instanceof Output.Premium premium) {
        premia.add(premium);
      } else if (output instanceof Output.Density density
          && density.horizonSessions() == (density.target() == Target.RETURN ? 1 : 21)) {
        eves.computeIfAbsent(density.target(), first -> new ArrayList<>()).add(density);
      }
    }

    List<Output.Density> eves(Target target) {
      return requireNonNull(eves.get(target));
    }
  }

  @Test
  void reportsAreNeitherARichPremiumNorASurpriseAndValueAtRiskHolds(@TempDir Path folder)
      throws IOException {
    DailySimulation twin = DailySimulation.of(DESK.model(), NEW_YORK, START, SESSIONS, 1);
    var earnings = new SimulatedEarnings(MOVE, NEW_YORK, START, START.plusYears(11), 1);
    DailySimulation stock = earnings.addedTo(twin);
    earnings.write(folder.resolve("events.csv"));
    var board = new NoticeBoard(NEW_YORK);
    MarketData.noticesIn(
            List.of(InputFile.events(new FileColumn(folder.resolve("events.csv"), null))),
            InputSettings.of("S", NEW_YORK, note -> {}))
        .forEach(board::post);
    List<Integer> reports =
        IntStream.range(FIRST_SCORED, SESSIONS)
            .filter(i -> !Double.valueOf(0).equals(stock.rows().get(i).get("true_event")))
            .boxed()
            .toList();

    var right = new Run(twin.sessions(), reports);
    var listed =
        new Run(
            stock.sessions().stream()
                .map(day -> day.withAgenda(board.agendaOn(day.date())))
                .toList(),
            reports);
    var unlisted = new Run(stock.sessions(), reports);

    for (Run run : List.of(unlisted, listed)) {
      System.out.printf(
          Locale.ROOT,
          "%d reports, %s: 99%% and 95%% value at risk break with chances %.4f and %.4f; saw-tooth %.5f; %d surprises%n",
          reports.size(),
          run == listed ? "listed" : "unlisted",
          breakChance(run, right, 2),
          breakChance(run, right, 0),
          sawTooth(run, right, reports),
          surprises(run, reports));
    }
    assertThat(breakChance(listed, right, 2)).isBetween(0.004, 0.015);
    assertThat(breakChance(listed, right, 0)).isBetween(0.04, 0.07);
    assertThat(breakChance(unlisted, right, 2)).isGreaterThan(0.1);
    assertThat(Math.abs(sawTooth(listed, right, reports)))
        .isLessThan(0.1 * Math.abs(sawTooth(unlisted, right, reports)));
    assertThat(surprises(listed, reports)).isLessThanOrEqualTo(1);
    assertThat(
            reports.stream()
                .mapToDouble(
                    i ->
                        listed
                            .states
                            .get(i - 1)
                            .details()
                            .getOrDefault("event_earnings_implied_move", 0.0))
                .average()
                .orElseThrow())
        .isCloseTo(MOVE, withinPercentage(5));
    assertThat(meanSwap(listed) - meanSwap(right))
        .isCloseTo(MOVE * MOVE * 12, withinPercentage(15));
  }

  /** The mean chance of a larger loss, when the twin's return and the report's are normal. */
  private static double breakChance(Run run, Run twin, int confidence) {
    List<Output.Density> eves = run.eves(Target.RETURN);
    return IntStream.range(0, eves.size())
        .mapToDouble(
            i ->
                StandardNormal.cdf(
                    -eves.get(i).tailRisks().get(confidence).valueAtRisk()
                        / Math.hypot(MOVE, twin.eves(Target.RETURN).get(i).distribution().sd())))
        .average()
        .orElseThrow();
  }

  /**
   * The mean premium in the month before a report less that in the month after, beside the twin's.
   */
  private static double sawTooth(Run run, Run twin, List<Integer> reports) {
    IntToDoubleFunction gap =
        i -> run.premia.get(i).premium().mean() - twin.premia.get(i).premium().mean();
    return reports.stream()
        .filter(report -> report + 18 < SESSIONS)
        .flatMapToDouble(
            report ->
                IntStream.range(0, 18)
                    .mapToDouble(
                        k -> gap.applyAsDouble(report - 1 - k) - gap.applyAsDouble(report + k)))
        .average()
        .orElseThrow();
  }

  private static long surprises(Run run, List<Integer> reports) {
    return reports.stream().filter(i -> run.states.get(i).surprise()).count();
  }

  private static double meanSwap(Run run) {
    return run.eves(Target.SWAP_VARIANCE).stream()
        .mapToDouble(density -> density.distribution().mean())
        .average()
        .orElseThrow();
  }
}
