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
import io.vrpmon.internal.model.inference.estimation.gibbs.CollapsedSampler;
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
  void learningFromCalibratedDrawsFollowsTheBatchPosteriorAndPricesWithIt() {
    ModelDefinition definition = ModelCatalog.named("amengual-i");
    Parameters truth = definition.defaults();
    List<Observation> history = Sample.of(definition.build(truth), 600, 2).history();
    Fit early = fit(definition, history.subList(0, 150));
    Fit batch = fit(definition, history);
    Model calibrated = definition.build(early.means());
    Filter filter = calibrated.filter(settings(32, 6, true));
    filter.learnFrom(early.draws().stream().map(truth::with).toList(), early.dataThrough());

    filter.logLikelihood(history.subList(0, 1), 1);
    double atStart = filter.details().get("parameter_rho");
    filter.logLikelihood(history.subList(1, 150), 2);
    assertThat(filter.details()).containsEntry("parameter_rho", atStart);
    filter.logLikelihood(history.subList(150, 600), 3);

    Map<String, Double> details = filter.details();
    double before = 0;
    double after = 0;
    for (Fit.Estimate posterior : batch.estimates()) {
      String name = posterior.name();
      double gap = (details.get("parameter_" + name) - posterior.mean()) / posterior.sd();
      before += Math.pow((early.means().get(name) - posterior.mean()) / posterior.sd(), 2);
      after += gap * gap;
    }
    assertThat(after).isLessThan(0.2 * before).isLessThan(2.0 * batch.estimates().size());
    assertThat(details).doesNotContainKey("parameter_s_1W");
    assertThat(((PathModel) filter.model(calibrated)).parameters().get("gamma_V"))
        .isCloseTo(details.get("parameter_gamma_V"), within(0.005));
  }

  private static Fit fit(ModelDefinition definition, List<Observation> history) {
    Estimator.Task task =
        Calibration.task(
            definition,
            definition.defaults(),
            history,
            definition.defaultFilter().withParticles(8),
            1,
            1);
    return Fit.of(
        task,
        new CollapsedSampler(SamplerSettings.DEFAULT.withEffort(100, 10_000))
            .estimate(task, Estimator.Job.NONE));
  }
}
