package io.vrpmon.internal.model.inference.estimation.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.vrpmon.internal.kernels.cuda.CudaFailure;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.testing.Sample;
import io.vrpmon.internal.testing.StandInDriver;
import io.vrpmon.internal.testing.StandInDriver.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("integration")
class CudaEngineTest {
  @BeforeEach
  void loadTheDriver() {
    StandInDriver.load();
  }

  @ParameterizedTest
  @CsvSource({
    "dufays-sv,particle,300",
    "dufays-svcj,particle,257",
    "dufays-svjr,options,50",
    "dufays-svjv,returns,3100"
  })
  void theDufaysKernelGivesTheCpusScoreForEverySession(String name, String filter, int particles) {
    Estimator.Task task = task(name, filter, particles);
    LikelihoodBatch batch = batch(task, 3);

    try (CudaEngine engine = CudaEngine.open(task)) {
      List<double[]> onGpu = engine.logLikelihoods(batch);
      List<double[]> onCpu = new CpuEngine(1).logLikelihoods(batch);

      for (int i = 0; i < onCpu.size(); i++) {
        assertThat(Vectors.sum(onCpu.get(i))).isFinite();
        assertThat(onGpu.get(i)).containsExactly(onCpu.get(i), within(1e-6));
      }
    }
  }

  @Test
  void aBatchIsCutToFitMemory() {
    assumeFalse(StandInDriver.REAL_GPU);
    Estimator.Task task = task("dufays-sv", "returns", 100);
    try (CudaEngine engine = CudaEngine.open(task)) {
      List<double[]> whole = engine.logLikelihoods(batch(task, 7));
      Setting.LAUNCHES.set(0);
      Setting.MEMORY.set(30_000);

      assertThat(engine.logLikelihoods(batch(task, 7))).containsExactlyElementsOf(whole);
      assertThat(Setting.LAUNCHES.get()).isEqualTo(3);

      Setting.MEMORY.set(5_000);
      assertThatThrownBy(() -> engine.logLikelihoods(batch(task, 1)))
          .hasMessageContaining("use fewer particles");
    }
  }

  @Test
  void everythingIsFreedWhicheverDriverCallFails() {
    assumeFalse(StandInDriver.REAL_GPU);
    Estimator.Task task = task("dufays-sv", "returns", 8);
    Setting.CALLS_BEFORE_FAULT.set(1000);
    CudaEngine.open(task).close();
    long calls = 1000 - Setting.CALLS_BEFORE_FAULT.get();

    assertThat(calls).isGreaterThan(10);
    for (int call = 1; call <= calls; call++) {
      Setting.CALLS_BEFORE_FAULT.set(call);
      assertThatThrownBy(() -> CudaEngine.open(task))
          .isInstanceOf(CudaFailure.class)
          .hasMessageContaining("CUDA_ERROR_UNKNOWN");
      assertThat(Setting.OPEN_HANDLES.get()).isZero();
    }
  }

  @Test
  void aGpuThatDisagreesWithTheCpuIsNotTrusted() {
    assumeFalse(StandInDriver.REAL_GPU);
    Setting.OUTPUT_ERROR.set(1);

    assertThatThrownBy(() -> CudaEngine.open(task("dufays-sv", "returns", 8)))
        .hasMessageContaining("disagrees with the CPU");
    assertThat(Setting.OPEN_HANDLES.get()).isZero();
  }

  /**
   * Twelve sessions: one has no return, one a crash, every third has options and every second a
   * curve.
   */
  private static Estimator.Task task(String name, String filter, int particles) {
    ModelDefinition model = ModelCatalog.named(name);
    List<Observation> history =
        new ArrayList<>(Sample.of(model.build(model.defaults()), 12, 5).history());
    history.replaceAll(
        day -> day.date().getDayOfMonth() % 3 == 1 ? day : day.withOptions(List.of()));
    if (model.family().equals("dufays")) {
      List<ImpliedVariance> curve =
          List.of(
              new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.04),
              new ImpliedVariance(ImpliedVariance.Kind.SWAP, 365, 0.06));
      history.replaceAll(day -> day.date().getDayOfMonth() % 2 == 0 ? day : day.withImplied(curve));
    }
    history.set(2, history.get(2).withReturn(Double.NaN));
    history.set(8, history.get(8).withReturn(-0.23));
    return new Estimator.Task(
        model,
        model.defaults(),
        Calibration.estimable(model.parameters(), history),
        history,
        model.filter(filter).withParticles(particles),
        0,
        1,
        1);
  }

  private static LikelihoodBatch batch(Estimator.Task task, int size) {
    List<Parameters> parameters =
        IntStream.range(0, size)
            .mapToObj(i -> task.start().with("sigma", 0.3 + 0.1 * i).with("eta_v", 1.0 * i))
            .toList();
    return new LikelihoodBatch(
        task.model(),
        task.history(),
        task.filter(),
        parameters,
        LongStream.range(-1, size - 1).toArray(),
        task.history().size());
  }
}
