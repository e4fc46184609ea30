package io.vrpmon.internal.model.inference.estimation.gibbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class GibbsSamplerTest {
  /**
   * Table 1 of Martin, Forbes and Grose, in annual units. It gives only the sum alpha_1 + delta.
   */
  private static final Map<String, Double> MARTIN =
      Map.of(
          "kappa",
          17.64,
          "theta",
          0.042,
          "sigma_v",
          0.4762,
          "rho",
          -0.4,
          "lambda",
          -15.12,
          "alpha_1",
          0.79,
          "delta",
          0.01,
          "sigma_RV",
          0.01,
          "sigma_MF",
          0.01,
          "state_dependent_rv",
          0.0);

  /** Table A1 of Amengual, but for the pricing errors. */
  private static final Map<String, Double> AMENGUAL =
      Map.ofEntries(
          Map.entry("a", 0.0),
          Map.entry("b", 1.0),
          Map.entry("kappa_V_P", 5.0),
          Map.entry("kappa_V_Q", 3.0),
          Map.entry("kappa_alpha_P", 2.0),
          Map.entry("kappa_alpha_Q", 1.0),
          Map.entry("alpha_bar_Q", 0.1),
          Map.entry("gamma_V", 0.3),
          Map.entry("gamma_alpha", 0.1),
          Map.entry("rho", -0.5),
          Map.entry("beta_1", 20.0),
          Map.entry("beta_2", -0.1),
          Map.entry("beta_3", -0.5),
          Map.entry("beta_4", 0.003),
          Map.entry("lambda", 4.0));

  private static Estimator.Task task(
      Parameters truth,
      Parameters start,
      String model,
      Predicate<String> free,
      int sessions,
      int sweeps) {
    ModelDefinition definition = ModelCatalog.named(model);
    List<Observation> history = Sample.of(definition.build(truth), sessions, 1).history();
    List<ParameterSpec> specs =
        Calibration.estimable(definition.parameters(), history).stream()
            .filter(spec -> free.test(spec.name()))
            .toList();
    return new Estimator.Task(
        definition,
        start,
        specs,
        history,
        definition.defaultFilter().withParticles(20),
        sweeps,
        1,
        4);
  }

  private static Fit assertRecovers(Estimator.Task task, Parameters truth) {
    Fit fit =
        Fit.of(task, new GibbsSampler(SamplerSettings.DEFAULT).estimate(task, Estimator.Job.NONE));
    assertThat(fit.estimates())
        .filteredOn(
            estimate ->
                !(Math.abs(estimate.mean() - truth.get(estimate.name())) < 3 * estimate.sd()))
        .hasSizeLessThanOrEqualTo(task.free().size() / 10);
    return fit;
  }

  private static double sd(Fit fit, String name) {
    return fit.estimates().stream()
        .filter(estimate -> estimate.name().equals(name))
        .findFirst()
        .orElseThrow()
        .sd();
  }

  @Test
  void recoversTheSimulationDesignOfMartinForbesAndGrose() {
    Parameters defaults = ModelCatalog.named("martin-forbes-grose").defaults();
    Parameters truth = defaults.with(MARTIN);

    Fit fit =
        assertRecovers(
            task(
                truth,
                defaults.with("state_dependent_rv", 0),
                "martin-forbes-grose",
                name -> true,
                500,
                300),
            truth);

    assertThat(sd(fit, "sigma_v")).isLessThan(0.06);
  }

  @Test
  void recoversTheSimulationDesignOfAmengual() {
    Parameters start = ModelCatalog.named("amengual-ii").defaults().with("jump_free", 1);
    for (String tenor : List.of("1M", "2M", "3M", "6M", "1Y", "2Y")) {
      start = start.with(Map.of("rho_" + tenor, 0.0, "s_" + tenor, 0.002));
    }
    Parameters truth = start.with(AMENGUAL);

    Fit fit =
        assertRecovers(task(truth, start, "amengual-ii", AMENGUAL::containsKey, 300, 180), truth);

    assertThat(sd(fit, "kappa_V_Q")).isLessThan(0.1);
  }

  @Test
  void matchesThePosteriorFoundByIntegratingTheParticleFiltersLikelihood() {
    Parameters truth =
        ModelCatalog.named("amengual-iii")
            .defaults()
            .with(Map.of("p_LH", 8.0, "p_HL", 8.0, "lambda", 10.0));
    Estimator.Task task = task(truth, truth, "amengual-iii", "gamma_V"::equals, 60, 1500);
    double[] values =
        DoubleStream.iterate(0.3, value -> value < 0.8, value -> value + 0.02).toArray();
    double[] masses =
        Arrays.stream(values)
            .map(
                value ->
                    task.free().get(0).prior().logKernel(value)
                        + task.model()
                            .build(truth.with("gamma_V", value))
                            .filter(task.filter().withParticles(200))
                            .logLikelihood(task.history(), Double.hashCode(value)))
            .toArray();
    Weights.normaliseLogs(masses, masses.length);
    double mean = Vectors.dot(masses, values);
    double sd =
        Math.sqrt(
            Vectors.dot(
                masses, Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).toArray()));

    Fit.Estimate gibbs =
        Fit.of(task, new GibbsSampler(SamplerSettings.DEFAULT).estimate(task, Estimator.Job.NONE))
            .estimates()
            .get(0);
    assertThat(gibbs.mean()).isCloseTo(mean, within(0.3 * sd));
    assertThat(gibbs.sd()).isCloseTo(sd, withinPercentage(20));
  }

  @Test
  void withNoLengthGivenItSamplesUntilItHasTheEffectiveDrawsAsked() {
    Parameters truth = ModelCatalog.named("martin-forbes-grose").defaults();
    Estimator.Task task =
        task(truth, truth, "martin-forbes-grose", name -> name.startsWith("sigma"), 60, 0);

    Fit fit =
        Fit.of(
            task,
            new GibbsSampler(SamplerSettings.DEFAULT.withEffort(400, 100_000))
                .estimate(task, Estimator.Job.NONE));

    assertThat(fit.diagnostic("sweeps")).isGreaterThan(300);
    assertThat(fit.estimates()).allMatch(estimate -> estimate.effectiveSize() >= 400);
  }

  @Test
  void aResumedFitOnTwoThreadsReachesTheSameDraws() {
    Parameters truth = ModelCatalog.named("amengual-iii").defaults();
    Estimator.Task task =
        task(truth, truth, "amengual-iii", name -> name.startsWith("kappa"), 60, 60);
    List<byte[]> checkpoints = new ArrayList<>();
    Estimator.Result whole =
        new GibbsSampler(SamplerSettings.DEFAULT)
            .estimate(task, new Recording(Optional.empty(), checkpoints));
    Estimator.Task threaded =
        new Estimator.Task(
            task.model(),
            task.start(),
            task.free(),
            task.history(),
            task.filter(),
            task.iterations(),
            2,
            task.seed());

    assertThat(checkpoints).hasSizeGreaterThan(8);
    for (byte[] checkpoint : checkpoints) {
      Estimator.Result resumed =
          new GibbsSampler(SamplerSettings.DEFAULT)
              .estimate(
                  threaded,
                  new Recording(Optional.of(new StateReader(checkpoint)), new ArrayList<>()));
      assertThat(Arrays.deepEquals(resumed.draws(), whole.draws())).isTrue();
      assertThat(resumed.diagnostics()).isEqualTo(whole.diagnostics());
    }
  }

  private record Recording(Optional<StateReader> resumed, List<byte[]> checkpoints)
      implements Estimator.Job {
    @Override
    public void advanced(double share, Consumer<StateWriter> checkpoint) {
      StateWriter out = new StateWriter();
      checkpoint.accept(out);
      checkpoints.add(out.toBytes());
    }
  }

  @Test
  void refusesAModelWithNoPathDensity() {
    Parameters defaults = ModelCatalog.named("fulop-li").defaults();
    Estimator.Task task = task(defaults, defaults, "fulop-li", name -> true, 10, 0);

    assertThatThrownBy(
            () -> new GibbsSampler(SamplerSettings.DEFAULT).estimate(task, Estimator.Job.NONE))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("not fulop-li");
  }
}
