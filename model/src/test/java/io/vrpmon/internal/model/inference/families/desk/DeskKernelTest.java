package io.vrpmon.internal.model.inference.families.desk;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.CudaEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodBatch;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.testing.Sample;
import io.vrpmon.internal.testing.StandInDriver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("integration")
class DeskKernelTest {
  /** With a blank, a crash, a wild quote, part of a day's realized variance and a short tenor. */
  private static List<Observation> roughHistory(Model model) {
    List<Observation> days = new ArrayList<>(Sample.of(model, 60, 4).history());
    days.set(10, Observation.empty(days.get(10).date(), days.get(10).time()));
    days.set(20, days.get(20).withRealized(new RealizedMeasures(0.05, 0.04, 0, 0, 0, 40, 0.5)));
    days.set(30, days.get(30).withImplied(List.of(quote(30, 99), quote(9, 0.03))));
    days.set(50, days.get(50).withReturn(-0.23).withImplied(List.of(quote(30, 0.6))));
    return days;
  }

  private static ImpliedVariance quote(double days, double variance) {
    return new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, days, variance);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 64})
  void theKernelGivesTheCpusScoresBitForBit(int particles) {
    StandInDriver.load();
    ModelDefinition desk = ModelCatalog.named("desk");
    Parameters defaults = desk.defaults();
    List<Observation> history = roughHistory(desk.build(defaults));
    FilterSettings filter = desk.defaultFilter().withParticles(particles);
    List<Parameters> vectors =
        List.of(defaults, defaults.with(Map.of("session_sd", 0.4, "wedge_mean", -0.2)));
    LikelihoodBatch batch =
        new LikelihoodBatch(desk, history, filter, vectors, new long[] {-1, 2}, history.size());
    Estimator.Task task =
        new Estimator.Task(
            desk,
            defaults,
            Calibration.estimable(desk.parameters(), history),
            history,
            filter,
            0,
            1,
            1);

    try (CudaEngine engine = CudaEngine.open(task)) {
      List<double[]> onGpu = engine.logLikelihoods(batch);

      assertThat(onGpu).containsExactlyElementsOf(new CpuEngine(1).logLikelihoods(batch));
      assertThat(Arrays.stream(onGpu.get(0)).sum()).isFinite();
    }
  }
}
