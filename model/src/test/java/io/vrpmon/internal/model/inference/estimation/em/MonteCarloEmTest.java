package io.vrpmon.internal.model.inference.estimation.em;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class MonteCarloEmTest {
  private static final ModelDefinition CHEN_POON = ModelCatalog.named("chen-poon");
  private static final Parameters TRUTH = CHEN_POON.defaults();
  private static final Map<String, Double> START =
      Map.of("sigma_v", 0.5, "rho", -0.5, "gamma_v", 0.0, "sigma_22", 0.003);

  private static Estimator.Task task(int sessions, int rounds) {
    return new Estimator.Task(
        CHEN_POON,
        TRUTH.with(START),
        CHEN_POON.parameters().stream().filter(spec -> START.containsKey(spec.name())).toList(),
        Sample.of(CHEN_POON.build(TRUTH), sessions, 1).history(),
        CHEN_POON.defaultFilter().withParticles(100),
        rounds,
        1,
        1);
  }

  @Test
  void recoversTheTruthFromAWrongStart() {
    Estimator.Task task = task(250, 60);
    Fit fit = Fit.of(task, new MonteCarloEm().estimate(task, Estimator.Job.NONE));
    assertThat(fit.problems()).isEmpty();
    for (Fit.Estimate estimate : fit.estimates()) {
      double truth = TRUTH.get(estimate.name());
      assertThat(estimate.mean()).as(estimate.name()).isCloseTo(truth, within(3 * estimate.sd()));
      assertThat(estimate.sd()).isLessThan(Math.abs(START.get(estimate.name()) - truth) / 2);
    }
  }

  @Test
  void aFitCutShortSaysThatItDidNotConverge() {
    Estimator.Task task = task(250, 1);
    assertThat(Fit.of(task, new MonteCarloEm().estimate(task, Estimator.Job.NONE)).problems())
        .contains("the iterations did not converge");
  }

  @Test
  void resumesFromAnyCheckpointToTheSameResult() {
    Estimator.Task task = task(30, 6);
    List<byte[]> checkpoints = new ArrayList<>();
    Estimator.Result whole = new MonteCarloEm().estimate(task, job(Optional.empty(), checkpoints));
    for (byte[] checkpoint : checkpoints) {
      Estimator.Job resumed = job(Optional.of(new StateReader(checkpoint)), new ArrayList<>());
      assertThat(new MonteCarloEm().estimate(task, resumed))
          .usingRecursiveComparison()
          .isEqualTo(whole);
    }
    assertThat(checkpoints).hasSize(6);
  }

  private static Estimator.Job job(Optional<StateReader> resumed, List<byte[]> checkpoints) {
    return new Estimator.Job() {
      @Override
      public Optional<StateReader> resumed() {
        return resumed;
      }

      @Override
      public void advanced(double share, Consumer<StateWriter> checkpoint) {
        StateWriter out = new StateWriter();
        checkpoint.accept(out);
        checkpoints.add(out.toBytes());
      }
    };
  }
}
