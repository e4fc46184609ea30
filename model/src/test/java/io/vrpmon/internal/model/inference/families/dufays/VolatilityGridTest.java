package io.vrpmon.internal.model.inference.families.dufays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.pricing.FourierPricer;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.testing.Sample;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class VolatilityGridTest {
  private static final FilterSettings MANY = FilterSettings.of(FilterSettings.PARTICLE, 40_000);

  /** Jumps come twice a month, so that a short sample holds some. */
  private static DufaysModel model(String name, double theta) {
    Parameters values =
        ModelCatalog.named(name).defaults().with(Map.of("kappa", 6.0, "theta", theta));
    return new DufaysModel(name.equals("dufays-sv") ? values : values.with("lambda", 25));
  }

  /** At the lowest level the variance often meets its floor. */
  @ParameterizedTest
  @CsvSource({
    "dufays-sv, 0.03, options",
    "dufays-sv, 0.002, returns",
    "dufays-svjr, 0.03, returns",
    "dufays-svjv, 0.03, curve",
    "dufays-svcj, 0.03, returns",
    "dufays-svcj, 0.03, options"
  })
  void agreesWithManyParticles(String name, double theta, String quotes) {
    DufaysModel model = model(name, theta);
    Sample sample = Sample.of(model, 40, 2);
    Filter grid = model.filter(DufaysFamily.GRID);
    Filter particles = model.filter(MANY);
    double gap = 0;
    for (int t = 0; t < 40; t++) {
      Observation day = sample.history().get(t);
      day = quotes.equals("options") ? day : day.withOptions(List.of());
      day = quotes.equals("curve") ? day.withImplied(curve(model, sample.states().get(t))) : day;
      day = t == 7 ? day.withReturn(Double.NaN) : day;

      Filter.Step exact = grid.assimilate(day, t);
      Filter.Step sampled = particles.assimilate(day, t);
      gap += exact.logScore() - sampled.logScore();
      assertThat(exact.jumpProbability()).isCloseTo(sampled.jumpProbability(), within(0.04));
      double mean = particles.posterior().mean(model::variance);
      assertThat(grid.posterior().mean(model::variance))
          .isCloseTo(mean, within(0.04 * mean + 1e-4));
    }

    assertThat(gap).isCloseTo(0, within(0.25));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dufays-sv", "dufays-svcj"})
  void theTablePricesAsTheIntegralDoesOnItAndOffIt(String name) {
    JumpDiffusion law = new DufaysModel(ModelCatalog.named(name).defaults()).riskNeutral();
    PriceTable table = new PriceTable(law, 1);
    RandomStream random = new RandomStream(1);
    for (int i = 0; i < 300; i++) {
      double days = 5 + 360 * Math.pow(random.uniform(), 2);
      double strike = i % 30 == 0 ? 0.3 : 0.85 + 0.3 * random.uniform();
      double variance = 0.002 + 0.6 * Math.pow(random.uniform(), 3);
      double call =
          new FourierPricer(law, days / 365)
              .calls(new double[] {variance}, new double[] {strike})[0][0];
      // The quote is three points too low, which is as much as a real one is off.
      OptionPrice quote =
          new OptionPrice(days, 1250 * strike, 1250, 0.99, 0.99 * 1250 * call - 3, 0.2);

      double square =
          2 * (StandardNormal.logDensity(0, 1) - table.of(List.of(quote)).applyAsDouble(variance));
      assertThat(Math.sqrt(square)).as("%s at %s", quote, variance).isCloseTo(3, within(0.05));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {FilterSettings.PARTICLE, "options", "bootstrap", "grid"})
  void impliedVariancesSetTheStateUnlessThereIsAPanel(String kind) {
    ModelDefinition definition = ModelCatalog.named("dufays-svjr");
    DufaysModel model = new DufaysModel(definition.defaults().with("sigma_iv", 0.002));
    Observation day = Sample.of(model, 1, 1).history().get(0);
    Observation quoted = day.withImplied(curve(model, new double[] {0.06}));
    Filter filter = model.filter(definition.filter(kind));

    filter.assimilate(quoted.withOptions(List.of()), 1);

    assertThat(filter.posterior().mean(model::variance)).isCloseTo(0.06, withinPercentage(1));
    assertThat(model.filter(definition.filter(kind)).assimilate(quoted, 1))
        .isEqualTo(model.filter(definition.filter(kind)).assimilate(day, 1));
  }

  @Test
  void aRestrictedPanelKeepsTheShortestOrTheNearestOptions() {
    Parameters values = ModelCatalog.named("dufays-sv").defaults().with("sigma_c", 0.1);
    Observation day = Sample.of(new DufaysModel(values), 1, 1).history().get(0);
    BiFunction<String, Double, List<OptionPrice>> panel =
        (setting, limit) ->
            new DufaysModel(values.with(setting, limit)).reading(day, MANY).options();

    assertThat(panel.apply("max_days", 60.0))
        .extracting(OptionPrice::days)
        .containsOnly(18.0, 45.0);
    assertThat(panel.apply("max_days", 10.0)).extracting(OptionPrice::days).containsOnly(18.0);
    assertThat(panel.apply("max_moneyness", 0.03))
        .hasSize(10)
        .allMatch(option -> Math.abs(option.strike() - 1250) < 32);
  }

  private static List<ImpliedVariance> curve(DufaysModel model, double[] state) {
    return List.of(
        new ImpliedVariance(
            ImpliedVariance.Kind.LOG_CONTRACT, 30, model.term(30 / 365.0).at(state).logContract()),
        new ImpliedVariance(ImpliedVariance.Kind.SWAP, 365, model.term(1).at(state).swapRate()));
  }
}
