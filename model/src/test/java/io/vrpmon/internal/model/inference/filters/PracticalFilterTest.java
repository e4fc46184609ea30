package io.vrpmon.internal.model.inference.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.gibbs.GibbsSampler;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class PracticalFilterTest {
  private static FilterSettings settings(int draws, int lag, boolean learning) {
    return new FilterSettings.FixedLag(FilterSettings.PRACTICAL, draws, lag, learning);
  }

  private static Model model(String name, Map<String, Double> values) {
    ModelDefinition definition = ModelCatalog.named(name);
    return definition.build(definition.defaults().with(values));
  }

  private static byte[] saved(Filter filter) {
    StateWriter out = new StateWriter();
    filter.save(out);
    return out.toBytes();
  }

  @ParameterizedTest
  @CsvSource({
    "martin-forbes-grose,false,4",
    "martin-forbes-grose,true,4",
    "amengual-ii,true,1",
    "amengual-iii,false,3",
    "amengual-iii,true,3"
  })
  void restoringBeforeEverySessionChangesNoBit(String name, boolean learning, int lag) {
    Model model = model(name, Map.of());
    Filter steady = model.filter(settings(8, lag, learning));
    byte[] state = saved(steady);
    long key = 0;
    for (Observation session : Sample.of(model, 12, 1).history()) {
      Filter restored = model.filter(settings(8, lag, learning));
      restored.assimilate(session.asNowcast(session.time(), 0.3), 99);
      restored.restore(new StateReader(state));

      assertThat(restored.assimilate(session, ++key)).isEqualTo(steady.assimilate(session, key));
      assertThat(restored.posterior().states()).isDeepEqualTo(steady.posterior().states());
      assertThat(restored.details()).isEqualTo(steady.details());
      state = saved(restored);
      assertThat(state).isEqualTo(saved(steady));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"martin-forbes-grose", "amengual-ii"})
  void filteredAndSmoothedBandsCoverTheTruthNineTimesInTen(String name) {
    Model model =
        model(
            name,
            name.startsWith("martin")
                ? Map.of("sigma_MF", 0.005)
                : Map.of("rho_1M", 0.3, "rho_2M", 0.3));
    int lag = 6;
    Sample sample = Sample.of(model, 600, 5);
    Filter filter = model.filter(settings(60, lag, false));
    double filtered = 0;
    double smoothed = 0;
    for (int t = 0; t < 600; t++) {
      filter.assimilate(sample.history().get(t), RandomStream.derive(1, t));
      double truth = sample.states().get(t)[0];
      double rank = filter.posterior().mean(state -> state[0] < truth ? 1 : 0);
      filtered += rank > 0.04 && rank < 0.96 ? 1 : 0;
      double earlier = sample.states().get(Math.max(0, t - lag + 1))[0];
      Map<String, Double> details = filter.details();
      smoothed +=
          earlier > details.get("smoothed_variance_q05")
                  && earlier < details.get("smoothed_variance_q95")
              ? 1
              : 0;
    }
    assertThat(filtered / 600).isBetween(0.85, 0.95);
    assertThat(smoothed / 600).isBetween(0.85, 0.95);
  }

  @Test
  void learningMovesWrongValuesTowardsTheWholeSamplesPosteriorAndPricesWithThem() {
    ModelDefinition martin = ModelCatalog.named("martin-forbes-grose");
    Parameters truth =
        martin
            .defaults()
            .with(
                Map.of(
                    "kappa",
                    12.0,
                    "lambda",
                    -6.0,
                    "sigma_v",
                    0.5,
                    "rv_scale",
                    0.6,
                    "sigma_MF",
                    0.003));
    Parameters wrong = truth.with(Map.of("sigma_v", 0.7, "rho", -0.5));
    List<Observation> history = Sample.of(martin.build(truth), 500, 2).history();
    Filter filter = martin.build(wrong).filter(settings(24, 8, true));
    Estimator.Task task =
        new Estimator.Task(
            martin,
            truth,
            Calibration.estimable(martin.parameters(), history),
            history,
            settings(2, 1, false),
            150,
            1,
            1);

    filter.logLikelihood(history, 1);

    Map<String, Double> details = filter.details();
    for (Fit.Estimate posterior :
        Fit.of(task, new GibbsSampler(SamplerSettings.DEFAULT).estimate(task, Estimator.Job.NONE))
            .estimates()) {
      String name = posterior.name();
      if (wrong.get(name) != truth.get(name)) {
        assertThat(Math.abs(wrong.get(name) - posterior.mean())).isGreaterThan(4 * posterior.sd());
        assertThat(details.get("parameter_" + name))
            .isCloseTo(
                posterior.mean(), within(0.6 * Math.abs(wrong.get(name) - posterior.mean())));
      }
    }
    assertThat(((PathModel) filter.model(martin.build(wrong))).parameters().get("sigma_v"))
        .isCloseTo(details.get("parameter_sigma_v"), within(0.005));
  }
}
