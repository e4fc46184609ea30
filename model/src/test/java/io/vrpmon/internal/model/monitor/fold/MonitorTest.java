package io.vrpmon.internal.model.monitor.fold;

import static io.vrpmon.internal.testing.Outputs.ofAnyVintage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.archive.MemoryArchive;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MonitorTest {
  private static final ModelRun FULOP = ModelRun.of(ModelCatalog.named("fulop-li-cev"));
  private static final ModelRun DESK = ModelRun.of(ModelCatalog.named("desk"));
  private static final List<Observation> HISTORY = Sample.of(DESK.model(), 90, 5).history();
  private static final List<Observation> LONG_HISTORY = Sample.of(DESK.model(), 401, 6).history();

  private static MonitorSettings settings(ModelRun... runs) {
    return MonitorSettings.of(List.of(runs)).withForecastPaths(256);
  }

  private static Monitor monitor(ModelRun... runs) {
    return new Monitor("X", settings(runs));
  }

  private static ParameterChange change(int session, ParameterSet set) {
    return new ParameterChange(HISTORY.get(session).date(), HISTORY.get(session).time(), set);
  }

  @Test
  void aModelsOutputsDoNotDependOnItsNeighbours() {
    assertThat(Outputs.of(monitor(DESK, FULOP), HISTORY).ofModel("fulop-li-cev"))
        .isEqualTo(Outputs.of(monitor(FULOP), HISTORY).ofModel("fulop-li-cev"));
  }

  /** Monthly scores overlap, so a few months of them would favour either model by luck. */
  @Tag("statistical")
  @Test
  void thePoolFavoursTheTrueModelAndMixesThePremia() {
    Outputs outputs = Outputs.of(monitor(DESK, FULOP), LONG_HISTORY);
    Function<String, Output.Premium> last =
        model -> outputs.ofModel(model).all(Output.Premium.class).get(4 * LONG_HISTORY.size() - 1);
    double weight = last.apply(Monitor.POOL).details().get("weight_desk");
    assertThat(weight).isGreaterThan(0.5);
    assertThat(last.apply(Monitor.POOL).premium().mean())
        .isCloseTo(
            weight * last.apply("desk").premium().mean()
                + (1 - weight) * last.apply("fulop-li-cev").premium().mean(),
            within(1e-12));
    assertThat(outputs.ofModel(Monitor.POOL).all(Output.Outcome.class))
        .hasSameSizeAs(outputs.ofModel("desk").all(Output.Outcome.class));
  }

  @Test
  void afterAParameterChangeTheStateIsThatOfTheNewSetOverTheRecentSessions() {
    ParameterSet set =
        ParameterSet.of("fulop-li-cev", "v2", Map.of("theta_v", 0.002, "kappa_v", 8.0));
    Monitor swapped = monitor(FULOP);
    Monitor always = monitor(FULOP.withParameters(set));
    Outputs.of(swapped, HISTORY.subList(0, 60));
    Outputs.of(always, HISTORY.subList(0, 60));
    Outputs.of(swapped, change(60, set));
    swapped = Monitor.restore("X", settings(FULOP), swapped.snapshot());
    List<Output.State> states = Outputs.of(swapped, HISTORY.get(60)).all(Output.State.class);
    assertThat(ofAnyVintage(states))
        .isEqualTo(ofAnyVintage(Outputs.of(always, HISTORY.get(60)).all(Output.State.class)));
    assertThat(states.get(0).stamp().line()).isEqualTo(61);
    assertThat(states.get(0).stamp().parameterVersion()).isEqualTo("v2");
  }

  /** Publishes the set, if any, after 400 sessions and a restart; then gives the next premium. */
  private static Output.Premium afterALongHistory(ModelRun run, ParameterSet... sets) {
    MonitorSettings settings =
        settings(run.withFilter(run.filter().withParticles(32))).withForecastPaths(0);
    Monitor before = new Monitor("X", settings);
    Outputs.of(before, LONG_HISTORY.subList(0, 400));
    Monitor monitor = Monitor.restore("X", settings, before.snapshot());
    Observation next = LONG_HISTORY.get(400);
    for (ParameterSet set : sets) {
      Outputs.of(monitor, new ParameterChange(next.date(), next.time(), set));
    }
    return Outputs.of(monitor, next).all(Output.Premium.class).get(0);
  }

  @Test
  void aRefreshToTheSameValuesKeepsWhatDeskLearnedBeforeTheRecentSessions() {
    assertThat(afterALongHistory(DESK, ParameterSet.of("desk", "v2", Map.of())).premium())
        .isEqualTo(afterALongHistory(DESK).premium());
  }

  @Test
  void aRefreshToOtherValuesGivesNearlyWhatTheyWouldHaveGivenAllAlong() {
    ParameterSet set =
        ParameterSet.of(
            "desk", "v2", Map.of("base_variance", 0.05, "wedge_mean", 0.5, "rv_scale", 0.95));
    assertThat(afterALongHistory(DESK, set).expectedVariance())
        .isCloseTo(
            afterALongHistory(DESK.withParameters(set)).expectedVariance(), withinPercentage(2));
  }

  @Test
  void anInvalidSetIsReportedAndTheOldOneStays() {
    Monitor monitor = monitor(FULOP);
    assertThat(
            Outputs.of(
                    monitor, change(0, ParameterSet.of("fulop-li-cev", "bad", Map.of("rho", 2.0))))
                .all(Output.Alert.class))
        .singleElement()
        .satisfies(alert -> assertThat(alert.message()).contains("bad refused", "rho"));
    assertThat(
            Outputs.of(monitor, HISTORY.get(0))
                .all(Output.State.class)
                .get(0)
                .stamp()
                .parameterVersion())
        .isEqualTo("default");
  }

  @Test
  void aModelAddedAtARestartCatchesUpOnRecentSessions() {
    Monitor before = monitor(DESK);
    Outputs.of(before, HISTORY.subList(0, 60));
    Monitor after = Monitor.restore("X", settings(FULOP), before.snapshot());
    assertThat(Outputs.of(after, HISTORY.get(60)).all(Output.State.class))
        .containsExactly(Outputs.of(monitor(FULOP), HISTORY).all(Output.State.class).get(60));
  }

  @Test
  void posteriorDrawsWidenThePremiumsBandAndLeaveItsMean() {
    ParameterSet uncertain =
        new ParameterSet(
            "fulop-li-cev",
            "v",
            Map.of(),
            Map.of(),
            List.of(Map.of("gamma_v", -0.3), Map.of("gamma_v", 0.15)),
            null,
            null);
    Band plain =
        Outputs.of(monitor(FULOP), HISTORY.get(0)).all(Output.Premium.class).get(0).premium();
    Band wide =
        Outputs.of(monitor(FULOP.withParameters(uncertain)), HISTORY.get(0))
            .all(Output.Premium.class)
            .get(0)
            .premium();
    assertThat(wide.mean()).isEqualTo(plain.mean());
    assertThat(wide.q05()).isLessThan(plain.q05());
    assertThat(wide.q95()).isGreaterThan(plain.q95());
  }

  @Test
  void aFailingModelIsReportedOnceStopsNoOtherAndRecovers() {
    List<Observation> history = new ArrayList<>(HISTORY.subList(0, 6));
    List<ImpliedVariance> impossible =
        List.of(new ImpliedVariance(ImpliedVariance.Kind.SWAP, 30, Double.NaN));
    IntStream.of(2, 3).forEach(t -> history.set(t, history.get(t).withImplied(impossible)));
    ModelDefinition heston = ModelCatalog.named("dufays-sv");
    ModelRun onReturns = ModelRun.of(heston).withFilter(heston.filter("returns"));
    Outputs outputs = Outputs.of(monitor(DESK, onReturns), history);
    assertThat(outputs.ofModel("dufays-sv:returns").all(Output.State.class)).hasSize(6);
    assertThat(outputs.ofModel("desk").all(Output.State.class)).hasSize(4);
    assertThat(outputs.ofModel("desk").all(Output.Alert.class))
        .filteredOn(alert -> alert.rule().equals(Monitor.FAILURE_RULE))
        .extracting(Output.Alert::firing)
        .containsExactly(true, false);
  }

  @Test
  void anInputThatAModelNeedsAndNeverGotIsStale() {
    Outputs outputs = Outputs.of(monitor(DESK), HISTORY.get(0).withImplied(List.of()));
    assertThat(outputs.all(Output.State.class).get(0).stale()).containsExactly(Channel.IMPLIED);
    assertThat(outputs.all(Output.Alert.class))
        .extracting(Output.Alert::rule)
        .contains("stale-input");
  }

  @Test
  void anOutageAfterACrashResolvesNothing() {
    Monitor monitor = monitor(DESK);
    Outputs.of(monitor, HISTORY.subList(0, 30));
    assertThat(Outputs.of(monitor, HISTORY.get(30).withReturn(-0.2)).all(Output.Alert.class))
        .extracting(Output.Alert::rule)
        .contains("surprise");
    Observation silent = Observation.empty(HISTORY.get(31).date(), HISTORY.get(31).time());
    assertThat(Outputs.of(monitor, silent).all(Output.Alert.class)).allMatch(Output.Alert::firing);
  }

  @Test
  void forecastsAreNotScoredAcrossAHoleInTheHistory() {
    Monitor monitor = monitor(DESK);
    Outputs.of(monitor, HISTORY.subList(0, 30));
    assertThat(Outputs.of(monitor, HISTORY.get(60)).all(Output.Outcome.class)).isEmpty();
  }

  @Test
  void aStateOfALaterFormatIsRefused() {
    byte[] saved = monitor(DESK).save();
    saved[3]++;
    assertThatThrownBy(() -> Monitor.resume("X", settings(DESK), new MemoryArchive(), saved))
        .hasMessageContaining("has format 3");
  }
}
