package io.vrpmon.internal.model.monitor.conversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.inference.contract.Simulation;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.testing.Outputs;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * The same sessions are given as New York's and as those of a market that never closes. Each has
 * the same variance in both, so every annual figure of the second is 365 / 252 times the first's.
 */
class MarketYearTest {
  private static final double YEAR = 365 / 252.0;
  private static final ModelRun RUN = ModelRun.of(ModelCatalog.named("desk"));

  private static Outputs run(int sessionsPerYear) {
    var simulation = new Simulation(RUN.model(), 1);
    Agenda agenda = Agenda.of(sessionsPerYear);
    var monitor =
        new Monitor(
            "S", new MonitorSettings(1, List.of(RUN), List.of(30, 43), 512, AlertRules.defaults()));
    List<Observation> sessions = new ArrayList<>();
    for (int day = 0; day < 3; day++) {
      Observation seen = simulation.next(LocalDate.EPOCH.plusDays(day), Instant.EPOCH);
      sessions.add(
          seen.withAgenda(agenda)
              .withImplied(
                  seen.implied().stream()
                      .map(
                          one ->
                              new ImpliedVariance(
                                  one.kind(), one.days(), one.variance() * agenda.yearScale()))
                      .toList()));
    }
    return Outputs.of(monitor, sessions);
  }

  @Test
  void everyAnnualFigureFollowsTheMarketsOwnYear() {
    Outputs usual = run(252);
    Outputs endless = run(365);

    Output.State state = endless.all(Output.State.class).get(2);
    assertScaled(state.variance().q95(), usual.all(Output.State.class).get(2).variance().q95());
    assertScaled(state.intensity().mean(), usual.all(Output.State.class).get(2).intensity().mean());
    // Thirty days hold as many sessions there as 43 days do in New York.
    Output.Premium month = endless.all(Output.Premium.class).get(4);
    assertScaled(month.impliedVariance(), usual.all(Output.Premium.class).get(4).impliedVariance());
    assertScaled(
        month.expectedVariance(), usual.all(Output.Premium.class).get(5).expectedVariance());
    assertThat(month.premium().mean()).isBetween(month.premium().q05(), month.premium().q95());
    Output.Density swap = density(endless, Target.SWAP_VARIANCE, 30);
    assertThat(swap.horizonDays()).isEqualTo(30);
    assertThat(swap.distribution().mean())
        .isCloseTo(month.expectedVariance(), withinPercentage(1e-6));
    assertThat(density(endless, Target.RETURN, 1).tailRisks().get(2).valueAtRisk())
        .isCloseTo(
            density(usual, Target.RETURN, 1).tailRisks().get(2).valueAtRisk(),
            withinPercentage(1e-6));
    assertScaled(outcome(endless).outcome(), outcome(usual).outcome());
    assertThat(outcome(endless).pit()).isCloseTo(outcome(usual).pit(), within(1e-6));
  }

  private static void assertScaled(double endless, double usual) {
    assertThat(endless).isCloseTo(YEAR * usual, withinPercentage(1e-6));
  }

  private static Output.Density density(Outputs outputs, Target target, int sessions) {
    return outputs.all(Output.Density.class).stream()
        .filter(one -> one.target() == target && one.horizonSessions() == sessions)
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  private static Output.Outcome outcome(Outputs outputs) {
    return outputs.all(Output.Outcome.class).stream()
        .filter(one -> one.target() == Target.REALIZED_VARIANCE)
        .findFirst()
        .orElseThrow();
  }
}
