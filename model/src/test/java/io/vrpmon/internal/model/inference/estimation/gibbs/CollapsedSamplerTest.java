package io.vrpmon.internal.model.inference.estimation.gibbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class CollapsedSamplerTest {
  private static Estimator.Task task(String name, int sessions, Set<String> free) {
    return task(name, sessions, free, Map.of());
  }

  private static Estimator.Task task(
      String name, int sessions, Set<String> free, Map<String, Double> changes) {
    ModelDefinition model = ModelCatalog.named(name);
    Parameters truth = model.defaults().with(changes);
    return new Estimator.Task(
        model,
        truth,
        model.parameters().stream().filter(spec -> free.contains(spec.name())).toList(),
        Sample.of(model.build(truth), sessions, 1).history(),
        model.defaultFilter().withParticles(8),
        0,
        1,
        1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"amengual-i", "amengual-ii", "amengual-iii"})
  void theApproximateLikelihoodIsCloseToTheParticleFilters(String name) {
    ModelDefinition definition = ModelCatalog.named(name);
    PathModel model = (PathModel) definition.build(definition.defaults().with("lambda", 10));
    List<Observation> history = new ArrayList<>(Sample.of(model, 120, 3).history());
    history.set(40, history.get(40).withReturn(Double.NaN));
    history.set(60, history.get(60).withImplied(List.of()));
    history.set(80, history.get(80).withImplied(history.get(80).implied().subList(0, 2)));

    assertThat(Vectors.sum(model.approximateLogScores(history).orElseThrow()))
        .isCloseTo(
            model.filter(definition.defaultFilter()).logLikelihood(history, 1),
            within(0.025 * history.size()));
  }

  @Test
  void thePosteriorIsNearTheExactGibbsSamplersWhileTheVarianceIsFarFromZero() {
    Estimator.Task task =
        task(
            "amengual-ii",
            150,
            Set.of("gamma_V", "rho", "kappa_V_Q", "gamma_alpha"),
            Map.of("alpha_bar_Q", 0.25));
    SamplerSettings settings = SamplerSettings.DEFAULT;

    Fit collapsed = Fit.of(task, new CollapsedSampler(settings).estimate(task, Estimator.Job.NONE));
    Fit exact = Fit.of(task, new GibbsSampler(settings).estimate(task, Estimator.Job.NONE));

    assertThat(collapsed.problems()).isEmpty();
    assertThat(collapsed.result().diagnostics())
        .containsKey(CollapsedSampler.EVIDENCE)
        .doesNotContainKey(Fit.EVIDENCE);
    for (int i = 0; i < task.free().size(); i++) {
      Fit.Estimate expected = exact.estimates().get(i);
      assertThat(collapsed.estimates().get(i).mean())
          .isCloseTo(expected.mean(), within(0.8 * expected.sd()));
      assertThat(collapsed.estimates().get(i).sd()).isCloseTo(expected.sd(), withinPercentage(25));
    }
  }

  @Test
  void theErrorsOfTenorsThatAreNotQuotedAreNotEstimated() {
    Estimator.Task task = task("amengual-i", 3, Set.of());

    assertThat(Calibration.estimable(task.model().parameters(), task.history()))
        .extracting(ParameterSpec::name)
        .contains("rho_1M", "s_2Y")
        .doesNotContain("rho_1W", "s_1W");
  }

  @Test
  void refusesAModelWithNoApproximation() {
    Estimator.Task task = task("martin-forbes-grose", 3, Set.of("kappa"));

    assertThatThrownBy(
            () -> new CollapsedSampler(SamplerSettings.DEFAULT).estimate(task, Estimator.Job.NONE))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("not martin-forbes-grose");
  }
}
