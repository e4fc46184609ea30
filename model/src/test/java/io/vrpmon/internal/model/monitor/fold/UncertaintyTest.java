package io.vrpmon.internal.model.monitor.fold;

import static io.vrpmon.internal.testing.Outputs.ofAnyVintage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What outputs say of their own uncertainty: parameters, the start, and missing inputs. */
class UncertaintyTest {
  private static final int SESSIONS = 20;

  private static ModelRun run(
      String name,
      Map<String, Double> values,
      Map<String, Double> sd,
      List<Map<String, Double>> draws) {
    return ModelRun.of(ModelCatalog.named(name))
        .withParameters(new ParameterSet(name, "v", values, sd, draws, null, null));
  }

  private static Outputs lastSession(ModelRun run, List<Observation> history, int paths) {
    Monitor monitor = new Monitor("X", MonitorSettings.of(List.of(run)).withForecastPaths(paths));
    history
        .subList(0, history.size() - 1)
        .forEach(session -> monitor.warmUp(session, output -> {}));
    return Outputs.of(monitor, history.get(history.size() - 1));
  }

  private static List<Observation> history(String name) {
    return Sample.of(ModelRun.of(ModelCatalog.named(name)).model(), SESSIONS, 1).history();
  }

  /**
   * Two draws that lie far apart: the 5% quantile of the whole is the 10% quantile of the lower.
   */
  @Test
  void bandsAndDensitiesSpanWhatEachDrawWouldGiveAlone() {
    List<Map<String, Double>> draws = List.of(Map.of("gamma_v", -1.5), Map.of("gamma_v", 3.0));
    List<Observation> history = history("fulop-li");
    Outputs mixed = lastSession(run("fulop-li", Map.of(), Map.of(), draws), history, 4096);
    Outputs low = lastSession(run("fulop-li", draws.get(0), Map.of(), List.of()), history, 4096);
    Outputs high = lastSession(run("fulop-li", draws.get(1), Map.of(), List.of()), history, 4096);

    List<Function<Outputs, Band>> figures =
        List.of(
            outputs -> outputs.all(Output.State.class).get(0).variance(),
            outputs -> outputs.all(Output.State.class).get(0).intensity(),
            outputs -> outputs.all(Output.Premium.class).get(0).premium(),
            UncertaintyTest::nextSpotVariance);
    for (Function<Outputs, Band> figure : figures) {
      List<Band> alone =
          Stream.of(low, high).map(figure).sorted(Comparator.comparingDouble(Band::mean)).toList();
      assertThat(alone.get(0).mean()).isLessThan(alone.get(1).q05());
      assertThat(figure.apply(mixed).q05()).isBetween(alone.get(0).q05(), alone.get(0).mean());
      assertThat(figure.apply(mixed).q95()).isBetween(alone.get(1).mean(), alone.get(1).q95());
    }
  }

  private static Band nextSpotVariance(Outputs outputs) {
    Distribution law =
        outputs.all(Output.Density.class).stream()
            .filter(density -> density.target() == Target.SPOT_VARIANCE)
            .findFirst()
            .orElseThrow()
            .distribution();
    return new Band(law.mean(), law.quantile(0.05), law.quantile(0.95));
  }

  /** Here risk aversion is -eta_v / (sigma rho), or 5 eta_v. */
  @Test
  void riskAversionsBandComesFromDrawsElseFromStandardErrorsElseThereIsNone() {
    Map<String, Double> values = Map.of("sigma", 0.4, "rho", -0.5, "eta_v", 1.0);
    List<Observation> history = history("fulop-li").subList(0, 2);
    List<Map<String, Double>> draws =
        IntStream.range(0, 64).mapToObj(i -> Map.of("eta_v", (i + 0.5) / 64)).toList();
    Map<String, Double> sd = Map.of("eta_v", 0.1);

    assertThat(
            lastSession(run("dufays-sv", values, sd, draws), history, 256)
                .all(Output.RiskAversion.class))
        .hasSize(4)
        .allSatisfy(aversion -> assertBand(aversion, 2.5, 0.25, 4.75));
    assertThat(
            lastSession(run("dufays-sv", values, sd, List.of()), history, 256)
                .all(Output.RiskAversion.class))
        .hasSize(4)
        .allSatisfy(aversion -> assertBand(aversion, 5, 5 - 0.5 * 1.645, 5 + 0.5 * 1.645));
    assertThat(
            lastSession(run("dufays-sv", values, Map.of(), List.of()), history, 256)
                .all(Output.RiskAversion.class))
        .hasSize(4)
        .allMatch(
            aversion -> Double.isInfinite(aversion.q05()) && Double.isInfinite(aversion.q95()))
        .allSatisfy(aversion -> assertThat(aversion.q50()).isCloseTo(5, within(1e-9)));
  }

  /** Every fourth draw has a filter, and only the others lie in the tails. */
  @Test
  void aMovingRiskAversionThatRestsOnParametersSpansAllTheirDraws() {
    Map<String, Double> values = Map.of("sigma_v", 0.5, "rho", -0.4, "lambda", -2.0, "delta", 1e-4);
    List<Map<String, Double>> draws =
        IntStream.range(0, 64)
            .mapToObj(
                i -> Map.of("lambda", -2 + new double[] {0, -1, 1, -1}[i % 4] * (i < 32 ? 1 : -1)))
            .toList();
    ModelRun run = run("martin-forbes-grose", values, Map.of(), draws);

    assertThat(lastSession(run, history("martin-forbes-grose"), 256).all(Output.RiskAversion.class))
        .filteredOn(aversion -> aversion.measure().equals(StateFunction.RISK_AVERSION))
        .map(aversion -> List.of(Math.round(aversion.q05()), Math.round(aversion.q95())))
        .hasSize(4)
        .containsOnly(List.of(5L, 15L));
  }

  private static void assertBand(
      Output.RiskAversion aversion, double mean, double q05, double q95) {
    assertThat(new double[] {aversion.mean(), aversion.q05(), aversion.q95()})
        .containsExactly(new double[] {mean, q05, q95}, within(0.01));
  }

  @Test
  void theFiltersOfDrawsSurviveARestartAndANowcastBitForBit() {
    ModelRun run =
        run(
            "fulop-li",
            Map.of(),
            Map.of(),
            List.of(Map.of("rho", -0.5), Map.of("rho", -0.9), Map.of("kappa_v", 3.0)));
    MonitorSettings settings = MonitorSettings.of(List.of(run)).withForecastPaths(256);
    Monitor undisturbed = new Monitor("X", settings);
    Monitor disturbed = new Monitor("X", settings);
    for (Observation session : history("fulop-li").subList(0, 6)) {
      Outputs.of(
          disturbed, session.withReturn(-0.03).asNowcast(session.time().minusSeconds(60), 0.9));
      disturbed = Monitor.restore("X", settings, disturbed.snapshot());
      assertThat(ofAnyVintage(Outputs.of(disturbed, session).figures()))
          .isEqualTo(ofAnyVintage(Outputs.of(undisturbed, session).figures()));
    }
  }

  @Test
  void outputsAreMarkedUntilTheModelHasWarmedUpAndNameWhatNoInputMeasures() {
    ModelRun run = ModelRun.of(ModelCatalog.named("fulop-li"));
    int warmUp = run.model().warmUpSessions();
    List<Observation> history = new ArrayList<>(Sample.of(run.model(), warmUp + 60, 1).history());
    for (int t = warmUp; t < history.size(); t++) {
      Observation session = history.get(t);
      history.set(t, session.withImplied(session.implied().subList(0, t < warmUp + 30 ? 1 : 0)));
    }
    Monitor monitor = new Monitor("X", MonitorSettings.of(List.of(run)).withForecastPaths(0));
    List<Caveats> caveats =
        Outputs.of(monitor, history).all(Output.State.class).stream()
            .map(state -> state.stamp().caveats())
            .toList();
    assertThat(caveats.subList(0, warmUp)).containsOnly(new Caveats(true, List.of()));
    assertThat(caveats.subList(warmUp, warmUp + 22)).containsOnly(Caveats.NONE);
    assertThat(caveats.get(warmUp + 25).unidentified()).containsExactly("intensity");
    assertThat(caveats.get(warmUp + 59).unidentified()).containsExactly("premium", "intensity");
    assertThat(lastSession(run, history.subList(0, 1), 256).figures())
        .hasSizeGreaterThan(20)
        .allMatch(output -> output.stamp().caveats().warmingUp());
  }

  @Test
  void aFixedLagFilterPublishesItsWindowAndRevisesIt() {
    ModelRun run =
        ModelRun.of(ModelCatalog.named("amengual-i"))
            .withFilter(new FilterSettings.FixedLag(FilterSettings.PRACTICAL, 32, 4, false));
    List<Observation> history = history("amengual-i").subList(0, 8);
    Monitor monitor = new Monitor("X", MonitorSettings.of(List.of(run)).withForecastPaths(0));
    List<Output.State> states = Outputs.of(monitor, history).all(Output.State.class);
    Output.State last = states.get(7);
    assertThat(last.smoothed())
        .extracting(SmoothedFigures::date)
        .isEqualTo(history.subList(4, 8).stream().map(Observation::date).toList());
    assertThat(last.smoothed().get(3).variance().mean()).isEqualTo(last.variance().mean());
    assertThat(last.smoothed().get(0).variance().mean())
        .isCloseTo(last.details().get("smoothed_variance"), withinPercentage(1e-9))
        .isNotEqualTo(states.get(4).variance().mean());
  }

  @Test
  void aMonthsSwapVarianceIsScoredAgainstTheSquaredReturns() {
    ModelRun run = ModelRun.of(ModelCatalog.named("fulop-li"));
    List<Observation> history = Sample.of(run.model(), 22, 1).history();
    Outputs outputs =
        Outputs.of(
            new Monitor("X", MonitorSettings.of(List.of(run)).withForecastPaths(256)), history);
    double paid =
        252
            * history.stream()
                .skip(1)
                .mapToDouble(day -> day.logReturn() * day.logReturn())
                .average()
                .orElseThrow();
    assertThat(outputs.all(Output.Outcome.class))
        .filteredOn(outcome -> outcome.target() == Target.SWAP_VARIANCE)
        .singleElement()
        .satisfies(
            outcome -> {
              assertThat(outcome.outcome()).isCloseTo(paid, withinPercentage(1e-9));
              assertThat(outcome.forecast())
                  .isEqualTo(outputs.all(Output.Premium.class).get(0).expectedVariance());
            });
  }
}
