package io.vrpmon.internal.model.monitor.forecasts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.time.Instant;
import java.time.LocalDate;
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

  @Test
  void theCorrectionLearnsAStandingBiasAndFadesWithTheHorizon() {
    RealizedCorrection correction = new RealizedCorrection();
    RandomStream random = new RandomStream(1);
    Map<Target, Draws> one = Map.of(Target.REALIZED_VARIANCE, Draws.of(new double[] {1}));
    List<Forecast> corrected = List.of();
    for (int t = 0; t < 2000; t++) {
      Observation closed =
          Observation.empty(LocalDate.EPOCH, Instant.EPOCH)
              .withRealized(RealizedMeasures.of(1.5 * random.gamma(8) / 8, Double.NaN));
      corrected =
          correction.apply(
              closed, List.of(new Forecast(1, one, List.of()), new Forecast(22, one, List.of())));
    }
    assertThat(corrected.get(0).of(Target.REALIZED_VARIANCE).mean()).isCloseTo(1.5, within(0.1));
    assertThat(corrected.get(1).of(Target.REALIZED_VARIANCE).mean()).isBetween(1.0, 1.1);
  }

  /** Losses are 1.3 times as large as the model says, and gains are as it says. */
  @Test
  void returnQuantilesMoveToWhereTheOutcomesFall() {
    ReturnCalibration calibration = new ReturnCalibration();
    RandomStream random = new RandomStream(1);
    List<Forecast> own =
        List.of(new Forecast(1, Map.of(Target.RETURN, normalQuantiles(x -> x)), List.of()));
    Observation blank = Observation.empty(LocalDate.EPOCH, Instant.EPOCH);
    Draws published = calibration.apply(blank, own).get(0).of(Target.RETURN);
    assertThat(published.quantile(0.05)).isCloseTo(-1.645, within(1e-3));
    for (int t = 0; t < 4000; t++) {
      double z = random.normal();
      published =
          calibration.apply(blank.withReturn(z < 0 ? 1.3 * z : z), own).get(0).of(Target.RETURN);
    }
    assertThat(published.quantile(0.05)).isCloseTo(-1.3 * 1.645, within(0.15));
    assertThat(published.quantile(0.95)).isCloseTo(1.645, within(0.12));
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
