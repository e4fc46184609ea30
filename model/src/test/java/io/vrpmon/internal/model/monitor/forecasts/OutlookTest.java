package io.vrpmon.internal.model.monitor.forecasts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.testing.Average;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutlookTest {
  private static List<FilteredDraw> fromTypicalState(Model model) {
    return List.of(
        new FilteredDraw(
            new PricedModel(model),
            StateCloud.equallyWeighted(new double[][] {model.typicalState()})));
  }

  private static List<Forecast> forecasts(Model model, List<Integer> swapDays, long seed) {
    return Outlook.simulate(
            fromTypicalState(model),
            swapDays,
            new RealizedScale(),
            MonitorSettings.DEFAULT_FORECAST_PATHS,
            seed)
        .forecasts();
  }

  /** With no volatility of variance, a swap's variance is a chi-squared variable. */
  @Test
  void underConstantVarianceEveryTargetHasItsClosedForm() {
    ModelDefinition heston = ModelCatalog.named("dufays-sv");
    Model model =
        heston.build(heston.defaults().with(Map.of("sigma", 0.0, "theta", 0.04, "eta_s", 0.5)));
    List<Forecast> forecasts = forecasts(model, List.of(30, 365, 1000), 1);
    assertThat(forecasts).extracting(Forecast::horizonSessions).containsExactly(1, 5, 22, 21, 252);
    for (Forecast forecast : forecasts.subList(0, 3)) {
      double sd = Math.sqrt(0.04 * forecast.horizonSessions() / 252);
      Output.TailRisk risk = forecast.of(Target.RETURN).tailRisk(0.99);
      assertThat(risk.valueAtRisk()).isCloseTo(2.3263 * sd, withinPercentage(3));
      assertThat(risk.expectedShortfall()).isCloseTo(2.6652 * sd, withinPercentage(3));
    }
    for (Forecast swap : forecasts.subList(3, 5)) {
      Draws variance = swap.of(Target.SWAP_VARIANCE);
      var exact = new ChiSquaredDistribution(swap.horizonSessions());
      assertThat(variance.mean()).isCloseTo(0.04, within(1e-9));
      for (double level : new double[] {0.1, 0.5, 0.9}) {
        assertThat(variance.quantile(level))
            .isCloseTo(
                0.04 * exact.inverseCumulativeProbability(level) / swap.horizonSessions(),
                withinPercentage(6));
      }
    }
  }

  /** The reference has 2,000 paths in its tail, and so an error of about 1%. */
  @Tag("statistical")
  @ParameterizedTest
  @ValueSource(strings = {"desk", "dufays-svcj", "fulop-li"})
  void splitAndOversampledTailsAreUnbiasedAndTheirPublishedErrorIsTheirSpread(String name) {
    Model model = ModelRun.of(ModelCatalog.named(name)).model();
    RandomStream random = new RandomStream(1);
    SessionPath session = new SessionPath();
    double[] returns = new double[200_000];
    double[] squares = new double[returns.length];
    for (int i = 0; i < returns.length; i++) {
      double[] state = model.typicalState();
      for (int t = 0; t < Forecast.MONTH; t++) {
        model.advance(state, random, session);
        returns[i] += session.logReturn;
        squares[i] += t < 21 ? session.logReturn * session.logReturn * 12 : 0;
      }
    }
    Output.TailRisk plain = Draws.of(returns).tailRisk(0.99);

    int seeds = 40;
    Average valueAtRisk = new Average();
    Average shortfall = new Average();
    Average squaredError = new Average();
    Average swapTail = new Average();
    for (int seed = 0; seed < seeds; seed++) {
      List<Forecast> forecasts = forecasts(model, List.of(30), seed);
      Output.TailRisk risk = forecasts.get(2).of(Target.RETURN).tailRisk(0.99);
      valueAtRisk.add(risk.valueAtRisk());
      shortfall.add(risk.expectedShortfall());
      squaredError.add(risk.valueAtRiskError() * risk.valueAtRiskError());
      swapTail.add(forecasts.get(3).of(Target.SWAP_VARIANCE).quantile(0.95));
    }
    assertThat(valueAtRisk.mean()).isCloseTo(plain.valueAtRisk(), withinPercentage(2.5));
    assertThat(shortfall.mean()).isCloseTo(plain.expectedShortfall(), withinPercentage(2.5));
    assertThat(swapTail.mean()).isCloseTo(Draws.of(squares).quantile(0.95), withinPercentage(3));
    double spread = valueAtRisk.standardError() * Math.sqrt(seeds);
    assertThat(spread / valueAtRisk.mean()).isLessThan(0.025);
    assertThat(Math.sqrt(squaredError.mean()) / spread).isBetween(0.65, 1.5);
  }

  @Test
  void oneOverflowingPathIsLeftOutButManyAreAFailure() {
    Model model = ModelRun.of(ModelCatalog.named("dufays-sv")).model();
    double[][] states =
        IntStream.range(0, 201).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    Futures futures =
        Futures.now(
            List.of(new FilteredDraw(new PricedModel(model), StateCloud.equallyWeighted(states))));
    assertThat(futures.of(priced -> state -> state[0] < 200 ? state[0] : Double.NaN).mean())
        .isCloseTo(99.5, within(1e-9));
    assertThatThrownBy(() -> futures.of(priced -> state -> state[0] < 190 ? state[0] : Double.NaN))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void rankingSortsClusteredAndRepeatedValues() {
    RandomStream random = new RandomStream(1);
    double[] values =
        IntStream.range(0, 5000)
            .mapToDouble(i -> i % 3 == 0 ? 1 : Math.exp(20 * random.normal()))
            .toArray();
    assertThat(
            Arrays.stream(Ranking.ascending(values, values.length))
                .mapToDouble(i -> values[i])
                .toArray())
        .isEqualTo(Arrays.stream(values).sorted().toArray());
  }
}
