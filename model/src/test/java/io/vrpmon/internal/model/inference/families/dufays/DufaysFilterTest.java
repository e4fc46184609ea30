package io.vrpmon.internal.model.inference.families.dufays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.testing.Sample;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class DufaysFilterTest {
  private static DufaysModel model(String name, Map<String, Double> changes) {
    return new DufaysModel(ModelCatalog.named(name).defaults().with(changes));
  }

  private static Filter filter(DufaysModel model, String kind, int particles) {
    return model.filter(FilterSettings.of(kind, particles));
  }

  /** Equation 15 as it stands, with a Fourier price for every particle. */
  private static OptionLikelihood everyParticle(DufaysModel model) {
    return (panel, variances, out) -> {
      double[][] errors = OptionLikelihood.pricingErrors(model.riskNeutral(), panel, variances);
      double variance = model.optionError() * model.optionError();
      Arrays.setAll(
          out,
          i ->
              Arrays.stream(errors)
                  .mapToDouble(option -> StandardNormal.logDensity(option[i], variance))
                  .average()
                  .orElseThrow());
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"dufays-sv", "dufays-svcj"})
  void quantileMethodGivesTheLikelihoodOfPricingEveryParticle(String name) {
    DufaysModel model = model(name, Map.of());
    List<Observation> history = Sample.of(model, 40, 1).history();
    FilterSettings settings = FilterSettings.of(FilterSettings.PARTICLE, 200);
    DoubleSummaryStatistics seeds =
        LongStream.range(0, 4)
            .mapToDouble(seed -> model.filter(settings).logLikelihood(history, seed))
            .summaryStatistics();
    double exact =
        new DufaysFilter(model, settings, everyParticle(model)).logLikelihood(history, 0);
    assertThat(model.filter(settings).logLikelihood(history, 0))
        .isCloseTo(exact, within(Math.min(0.3, seeds.getMax() - seeds.getMin())));
  }

  @Test
  void quantileMethodHoldsForTheFewParticlesThatJumped() {
    DufaysModel model = model("dufays-svcj", Map.of());
    RandomStream random = new RandomStream(4);
    double[] variances = new double[500];
    Arrays.setAll(variances, i -> i < 495 ? 0.01 * random.uniform() : 0.08 * (i - 494));
    Observation blank = Sample.of(model, 1, 1).history().get(0);
    List<OptionPrice> panel =
        model.observe(new double[] {0.17}, new SessionPath(), blank, random).options();
    double[] exact = new double[variances.length];
    double[] fitted = new double[variances.length];
    everyParticle(model).logDensities(panel, variances, exact);
    new QuantileMethod(model.riskNeutral(), model.optionError())
        .logDensities(panel, variances, fitted);
    for (int i = 0; i < variances.length; i++) {
      assertThat(fitted[i]).isCloseTo(exact[i], withinPercentage(0.5));
    }
  }

  /** The oracle draws every jump and shock blindly from equations 6 and 7. */
  @Test
  void integratingJumpsOutGivesABlindFiltersLikelihood() {
    DufaysModel model =
        model("dufays-svcj", Map.of("lambda", 25.0, "kappa", 9.0, "mu_v", 0.02, "sigma_s", 0.02));
    List<Observation> history = Sample.of(model, 40, 2).history();
    JumpDiffusion law = model.physical();
    double dt = Units.SESSION;
    double compensator = law.intensity() * model.riskNeutral().meanPriceJump() * dt;
    Proposal blind =
        new Proposal() {
          @Override
          public int dimension() {
            return 1;
          }

          @Override
          public void initialise(double[][] states, Observation first, RandomStream random) {
            Arrays.setAll(
                states[0], i -> model.typicalState()[0] * Math.exp(random.normal() - 0.5));
          }

          @Override
          public void propagate(
              double[][] states, Observation seen, RandomStream random, double[] out, double[] p) {
            for (int i = 0; i < out.length; i++) {
              double v = states[0][i];
              double drift = (law.inflow() - law.speed() * v) * dt;
              double span = (v + 1e-6) * dt;
              double jump = random.uniform() < law.intensity() * dt ? 1 : 0;
              double rise = jump * law.varianceJumpMean() * random.exponential();
              double move =
                  law.jumpMean() + law.jumpSlope() * rise + law.jumpSd() * random.normal();
              double error = seen.logReturn() - (2.7095 - 0.5) * span + compensator - jump * move;
              double rho = law.correlation();
              double shock = rho * error + Math.sqrt((1 - rho * rho) * span) * random.normal();
              states[0][i] = Math.max(0, v + drift + rise + law.volOfVol() * shock);
              out[i] = StandardNormal.logDensity(error, span);
            }
          }
        };
    assertThat(filter(model, DufaysFamily.RETURNS_ONLY, 20_000).logLikelihood(history, 1))
        .isCloseTo(new ParticleFilter(blind, 50_000).logLikelihood(history, 1), within(0.15));
  }

  @Test
  void eachKindOfFilterSeesItsOwnEvidenceAndBothTogetherAreBest() {
    DufaysModel model = model("dufays-sv", Map.of());
    Sample sample = Sample.of(model, 150, 3);
    Map<String, Double> errors = new HashMap<>();
    for (FilterSettings settings : ModelCatalog.named("dufays-sv").filters()) {
      Filter filter = model.filter(settings.withParticles(500));
      for (int t = 0; t < 150; t++) {
        filter.assimilate(sample.history().get(t), t);
        double error = filter.posterior().mean(model::variance) - sample.states().get(t)[0];
        errors.merge(settings.kind(), error * error, Double::sum);
      }
    }
    assertThat(errors.get(FilterSettings.PARTICLE))
        .isLessThan(errors.get(DufaysFamily.RETURNS_ONLY))
        .isLessThan(errors.get(DufaysFamily.OPTIONS_ONLY));
    Observation day = sample.history().get(0);
    assertThat(filter(model, DufaysFamily.RETURNS_ONLY, 100).assimilate(day, 1))
        .isEqualTo(
            filter(model, FilterSettings.PARTICLE, 100).assimilate(day.withOptions(List.of()), 1));
    assertThat(filter(model, DufaysFamily.OPTIONS_ONLY, 100).assimilate(day, 1))
        .isEqualTo(
            filter(model, FilterSettings.PARTICLE, 100).assimilate(day.withReturn(Double.NaN), 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {DufaysFamily.RETURNS_ONLY, DufaysFamily.OPTIONS_ONLY})
  void bandsFromOneKindOfEvidenceCoverTheTruth(String kind) {
    DufaysModel model = model("dufays-sv", Map.of());
    Sample sample = Sample.of(model, 1500, 1);
    Filter filter = filter(model, kind, 500);
    int covered = 0;
    for (int t = 0; t < 1500; t++) {
      filter.assimilate(sample.history().get(t), t);
      Draws draws = Draws.of(filter.posterior().resample(500, 0.5), model::variance);
      double truth = sample.states().get(t)[0];
      covered += draws.quantile(0.05) <= truth && truth <= draws.quantile(0.95) ? 1 : 0;
    }
    assertThat(covered / 1500.0).isBetween(0.85, 0.95);
  }

  @Test
  void optionsCountTheSameAtAnyPriceLevel() {
    DufaysModel model = model("dufays-sv", Map.of());
    Observation day = Sample.of(model, 1, 5).history().get(0);
    List<OptionPrice> tenth =
        day.options().stream()
            .map(
                o ->
                    new OptionPrice(
                        o.days(), o.strike() / 10, o.forward() / 10, 1, o.call() / 10, 0))
            .toList();
    assertThat(filter(model, FilterSettings.PARTICLE, 100).assimilate(day, 1).logScore())
        .isCloseTo(
            filter(model, FilterSettings.PARTICLE, 100)
                .assimilate(day.withOptions(tenth), 1)
                .logScore(),
            within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dufays-svjr", "dufays-svcj"})
  void aCrashIsCalledAJump(String name) {
    DufaysModel model = model(name, Map.of());
    Observation crash = Sample.of(model, 1, 5).history().get(0).withReturn(-0.23);
    Filter.Step step = filter(model, DufaysFamily.RETURNS_ONLY, 500).assimilate(crash, 1);
    assertThat(step.jumpProbability()).isGreaterThan(0.99);
    assertThat(step.logScore()).isBetween(-15.0, -5.0);
  }
}
