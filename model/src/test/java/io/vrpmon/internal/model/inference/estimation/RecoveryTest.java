package io.vrpmon.internal.model.inference.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.smc.TemperedSmc;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class RecoveryTest {
  /** Table 4, from Table 7 as the start. So short a history can tell only the diffusion's part. */
  @Test
  void smcRecoversFulopAndLisSimulationDesign() {
    ModelDefinition model = ModelCatalog.named("fulop-li");
    double[] table = {
      0.05, -0.015, 0.01, 5, 0.015, 2.5, 2, -0.7, 0.015, 1.5, 0.5, 0.35, 2, 1, -0.025, 0.015, -1.5,
      -0.5
    };
    Parameters truth = model.defaults();
    for (int i = 0; i < table.length; i++) {
      truth = truth.with(model.parameters().get(i).name(), table[i]);
    }
    List<Observation> history = Sample.of(model.build(truth), 500, 1).history();
    List<String> names =
        List.of("mu", "kappa_v", "theta_v", "sigma_v", "xi_1", "rho", "gamma_v", "sigma_e");
    Parameters start = truth;
    for (String name : names) {
      start = start.with(name, model.defaults().get(name));
    }
    List<ParameterSpec> free =
        model.parameters().stream().filter(spec -> names.contains(spec.name())).toList();
    Estimator.Task task =
        new Estimator.Task(
            model, start, free, history, model.defaultFilter().withParticles(16), 20, 1, 1);
    Estimator smc =
        new TemperedSmc(
            new SamplerSettings(0, 100, 20_000, false, false, List.of()), new CpuEngine(1));

    Fit fit = Fit.of(task, smc.estimate(task, Estimator.Job.NONE));

    Map<String, Double> values = truth.asMap();
    assertThat(fit.estimates())
        .filteredOn(e -> Math.abs(e.mean() - values.get(e.name())) > 3 * e.sd())
        .isEmpty();
    assertThat(fit.estimates())
        .filteredOn(e -> e.name().equals("rho"))
        .singleElement()
        .matches(rho -> rho.sd() < 0.05);
  }
}
