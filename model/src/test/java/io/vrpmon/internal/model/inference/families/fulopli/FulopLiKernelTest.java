package io.vrpmon.internal.model.inference.families.fulopli;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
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
import io.vrpmon.internal.testing.Sample;
import io.vrpmon.internal.testing.StandInDriver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("integration")
class FulopLiKernelTest {
  /**
   * Gaps in every input, both kinds of contract, an empty session and two crashes, one unpriced.
   */
  private static List<Observation> roughHistory() {
    List<Observation> days =
        new ArrayList<>(
            PaperDesign.thinned(Sample.of(PaperDesign.MODEL, 80, 4).history(), 0.7, 0.9));
    days.set(10, days.get(10).withReturn(Double.NaN).withImplied(List.of()));
    days.set(30, days.get(30).withReturn(-0.08).withImplied(List.of()));
    days.set(
        70,
        days.get(70)
            .withReturn(-0.23)
            .withImplied(List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.6))));
    return days;
  }

  @ParameterizedTest
  @CsvSource({
    "fulop-li, 64, 5",
    "fulop-li-cev, 3, 1",
    "fulop-li-ii, 16, 10",
    "fulop-li-iii, 200, 5"
  })
  void theKernelGivesTheCpusScoresBitForBit(String name, int particles, int nodes) {
    StandInDriver.load();
    ModelDefinition model = ModelCatalog.named(name);
    List<Observation> history = roughHistory();
    FilterSettings filter = model.defaultFilter().withParticles(particles).withJumpNodes(nodes);
    Parameters defaults = model.defaults();
    List<Parameters> vectors =
        List.of(
            defaults,
            defaults.with(Map.of("mu_v", 0.03, "sigma_e", 0.2)),
            defaults.with("gamma_v", -1e5));
    LikelihoodBatch batch =
        new LikelihoodBatch(model, history, filter, vectors, new long[] {-1, 2, 3}, history.size());
    Estimator.Task task =
        new Estimator.Task(
            model,
            defaults,
            Calibration.estimable(model.parameters(), history),
            history,
            filter,
            0,
            1,
            1);

    try (CudaEngine engine = CudaEngine.open(task)) {
      List<double[]> onGpu = engine.logLikelihoods(batch);

      assertThat(onGpu).containsExactlyElementsOf(new CpuEngine(1).logLikelihoods(batch));
      assertThat(Arrays.stream(onGpu.get(0)).sum()).isFinite();
      assertThat(onGpu.get(2)).as("prices that overflow").contains(Double.NEGATIVE_INFINITY);
    }
  }
}
