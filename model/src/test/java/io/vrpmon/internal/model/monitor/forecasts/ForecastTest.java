package io.vrpmon.internal.model.monitor.forecasts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastTest {
  private static Draws normalQuantiles(DoubleUnaryOperator transform) {
    int count = 4096;
    // In an order that leaves the sorting something to do.
    return Draws.of(
        IntStream.range(0, count)
            .mapToDouble(
                i ->
                    transform.applyAsDouble(
                        StandardNormal.quantile((i * 1237 % count + 0.5) / count)))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2.3, -0.4, 0, 1.1, 2})
  void scoresOfANormalForecastMatchTheClosedForms(double z) {
    SmoothCdf cdf = SmoothCdf.fit(normalQuantiles(x -> x), false);
    double crps =
        z * (2 * StandardNormal.cdf(z) - 1)
            + 2 * StandardNormal.density(z)
            - 1 / Math.sqrt(Math.PI);
    assertThat(cdf.probabilityBelow(z)).isCloseTo(StandardNormal.cdf(z), within(1e-3));
    assertThat(cdf.logDensity(z)).isCloseTo(StandardNormal.logDensity(z, 1), within(0.02));
    assertThat(cdf.crps(z)).isCloseTo(crps, within(2e-3));
    assertThat(SmoothCdf.fit(normalQuantiles(Math::exp), true).logDensity(Math.exp(z)))
        .isCloseTo(StandardNormal.logDensity(z, 1) - z, within(0.02));
  }

  @Test
  void valueAtRiskAndShortfallOfANormalMatchTheClosedForms() {
    Output.TailRisk risk = normalQuantiles(x -> x).tailRisk(0.975);
    assertThat(risk.valueAtRisk()).isCloseTo(1.959964, within(1e-3));
    assertThat(risk.expectedShortfall())
        .isCloseTo(StandardNormal.density(1.959964) / 0.025, within(3e-3));
  }

  @Test
  void anOutcomeFarBeyondEveryDrawOrAgainstAPointMassHasAFiniteScore() {
    assertThat(SmoothCdf.fit(normalQuantiles(x -> 0.01 * x), false).logDensity(-0.26))
        .isBetween(-100.0, -20.0);
    assertThat(SmoothCdf.fit(normalQuantiles(Math::exp), true).logDensity(0)).isFinite();
    assertThat(SmoothCdf.fit(normalQuantiles(x -> 0), false).crps(1)).isCloseTo(1, within(1e-9));
  }

  @Test
  void aMixtureHasEachPartsShareOfTheMass() {
    Draws mixed =
        Draws.mixture(
            List.of(normalQuantiles(x -> x), normalQuantiles(x -> x + 100)),
            new double[] {0.8, 0.2});
    assertThat(mixed.mean()).isCloseTo(20, within(1e-6));
    assertThat(mixed.quantile(0.4)).isCloseTo(0, within(0.01));
    assertThat(mixed.quantile(0.9)).isCloseTo(100, within(0.01));
  }

  /**
   * 1,500 independent outcomes: each decile holds 150, give or take four standard deviations of 12.
   */
  @ParameterizedTest
  @ValueSource(strings = {"desk", "fulop-li-cev"})
  void onItsOwnSimulationAModelsOneSessionForecastsAreCalibrated(String name) {
    ModelRun run = ModelRun.of(ModelCatalog.named(name));
    Monitor monitor =
        new Monitor(
            "X",
            new MonitorSettings(
                1,
                List.of(run.withFilter(run.filter().withParticles(64))),
                List.of(),
                256,
                AlertRules.defaults()));
    Map<Target, int[]> deciles = new EnumMap<>(Target.class);
    for (Output.Outcome outcome :
        Outputs.of(monitor, Sample.of(run.model(), 1501, 4).history()).all(Output.Outcome.class)) {
      if (outcome.horizonSessions() == 1) {
        deciles
            .computeIfAbsent(outcome.target(), target -> new int[10])[
            Math.min(9, (int) (10 * outcome.pit()))]++;
      }
    }
    assertThat(deciles).containsKey(Target.RETURN);
    deciles
        .values()
        .forEach(
            counts ->
                assertThat(IntStream.of(counts)).allMatch(count -> Math.abs(count - 150) < 48));
  }
}
