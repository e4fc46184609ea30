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
import java.util.HashMap;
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

  /** Jumps come about 25 times a year, and are large beside a day's diffusion. */
  @Test
  void recoversTheJumpsLawFromASampleThatHoldsMany() {
    Map<String, Double> jumps =
        Map.of(
            "eta_u",
            0.03,
            "eta_d",
            0.04,
            "p",
            0.3,
            "eta",
            12.0,
            "theta_lambda",
            12.0,
            "gamma_Jx",
            6.0);
    Map<String, Double> start =
        new HashMap<>(
            Map.of(
                "eta_u",
                0.06,
                "eta_d",
                0.06,
                "p",
                0.55,
                "eta",
                6.0,
                "theta_lambda",
                6.0,
                "gamma_Jx",
                0.0));
    // Wide errors let the first rounds' filter follow data that these values do not suit.
    start.putAll(Map.of("sigma_22", 0.01, "sigma_23", 0.01, "sigma_32", 0.005, "sigma_33", 0.005));
    Parameters truth =
        TRUTH
            .with(
                Map.of("theta_v", 0.02, "sigma_v", 0.3, "kappa_lambda", 16.0, "sigma_lambda", 4.0))
            .with(Map.of("gamma_lambda", 0.5, "gamma_Jlambda", 0.0))
            .with(jumps);
    Sample sample = Sample.of(CHEN_POON.build(truth), 500, 2);
    Estimator.Task task =
        new Estimator.Task(
            CHEN_POON,
            truth.with(start),
            CHEN_POON.parameters().stream().filter(spec -> start.containsKey(spec.name())).toList(),
            sample.history(),
            CHEN_POON.defaultFilter().withParticles(100),
            64,
            1,
            1);

    Fit fit = Fit.of(task, new MonteCarloEm().estimate(task, Estimator.Job.NONE));

    assertThat(sample.history())
        .filteredOn(day -> Math.abs(day.logReturn()) > 0.04)
        .hasSizeGreaterThan(10);
    assertThat(fit.problems()).isEmpty();
    for (Fit.Estimate estimate : fit.estimates()) {
      double value = truth.get(estimate.name());
      // Monte Carlo noise passes for information along a ridge, which makes some errors too small.
      double error = Math.max(estimate.sd(), 0.05 * value);
      assertThat(estimate.mean()).as(estimate.name()).isCloseTo(value, within(3 * error));
      assertThat(start.get(estimate.name()))
          .as(estimate.name())
          .isNotCloseTo(value, within(1.5 * error));
      assertThat(estimate.mean())
          .as(estimate.name())
          .isCloseTo(value, within(Math.abs(start.get(estimate.name()) - value) / 2));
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
