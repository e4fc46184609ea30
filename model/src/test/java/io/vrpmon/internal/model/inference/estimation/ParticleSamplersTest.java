package io.vrpmon.internal.model.inference.estimation;

import static io.vrpmon.internal.model.inference.estimation.NoisyAutoregression.DEFINITION;
import static io.vrpmon.internal.model.inference.estimation.NoisyAutoregression.HISTORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.estimation.laplace.LaplaceApproximation;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.estimation.orthogonal.OrthogonalMcmc;
import io.vrpmon.internal.model.inference.estimation.smc.TemperedSmc;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("statistical")
class ParticleSamplersTest {
  private static final NoisyAutoregression.Exact EXACT = NoisyAutoregression.exact(HISTORY);
  private static final Estimator.Task TASK = task(HISTORY);
  private static final SamplerSettings BRIEF = SamplerSettings.DEFAULT.withEffort(30, 100_000);

  /** With 500 effective draws, each bound is over four standard errors wide. */
  @ParameterizedTest
  @CsvSource({"pmcmc,false", "smc,false", "smc,true"})
  void matchesTheExactPosterior(String method, boolean fromPrior) {
    SamplerSettings settings = new SamplerSettings(0, 500, 100_000, true, fromPrior, List.of());
    Fit fit =
        Fit.of(
            TASK, sampler(method, settings, new CpuEngine(1)).estimate(TASK, Estimator.Job.NONE));

    assertThat(fit.problems()).isEmpty();
    for (int i = 0; i < 3; i++) {
      assertThat(fit.estimates().get(i).mean())
          .isCloseTo(EXACT.means()[i], within(0.2 * EXACT.sds()[i]));
      assertThat(fit.estimates().get(i).sd()).isCloseTo(EXACT.sds()[i], withinPercentage(20));
    }
    if (method.equals("smc")) {
      assertThat(fit.diagnostic(Fit.EVIDENCE_ERROR)).isLessThan(0.25);
      assertThat(fit.diagnostic(Fit.EVIDENCE))
          .isCloseTo(EXACT.logEvidence(), within(4 * fit.diagnostic(Fit.EVIDENCE_ERROR)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pmcmc", "smc"})
  void aKilledRunResumesOnOtherThreadsToTheSameDrawsWithoutRepeatingWork(String method) {
    AtomicInteger batches = new AtomicInteger();
    Estimator.Result whole =
        sampler(method, BRIEF, counting(batches, 1)).estimate(TASK, Estimator.Job.NONE);
    int needed = batches.getAndSet(0);
    DyingJob job = new DyingJob(needed / 2);
    Estimator estimator = sampler(method, BRIEF, counting(batches, 3));
    assertThatThrownBy(() -> estimator.estimate(TASK, job))
        .isInstanceOf(CancellationException.class);

    Estimator.Result resumed = estimator.estimate(TASK, job);

    assertThat(resumed.draws()).isDeepEqualTo(whole.draws());
    assertThat(resumed.diagnostics()).isEqualTo(whole.diagnostics());
    assertThat(batches).hasValue(needed);
  }

  @Test
  void aWarmStartIsUsedOnlyWhileItSuitsTheData() {
    Estimator.Task yesterday = task(HISTORY.subList(0, HISTORY.size() - 1));
    SamplerSettings settings = SamplerSettings.DEFAULT;
    Fit earlier =
        Fit.of(
            yesterday,
            new OrthogonalMcmc(settings, new CpuEngine(1)).estimate(yesterday, Estimator.Job.NONE));
    Estimator warm = new TemperedSmc(settings.warmFrom(earlier.draws()), new CpuEngine(1));
    Estimator.Task shifted =
        task(
            HISTORY.stream()
                .map(
                    day ->
                        day.withReturn(
                            -3 + 3 * day.logReturn() * (day.date().getDayOfMonth() % 2 * 2 - 1)))
                .toList());

    Fit today = Fit.of(TASK, warm.estimate(TASK, Estimator.Job.NONE));
    Fit elsewhere = Fit.of(shifted, warm.estimate(shifted, Estimator.Job.NONE));

    assertThat(today.diagnostic(Fit.WARM)).isOne();
    assertThat(today.diagnostic(Fit.EVIDENCE)).isCloseTo(EXACT.logEvidence(), within(0.4));
    assertThat(elsewhere.diagnostic(Fit.WARM)).isZero();
    assertThat(elsewhere.estimates().get(0).mean()).isCloseTo(-3, within(1.0));
  }

  @Test
  void theLaplaceApproximationIsNearTheExactPosterior() {
    Estimator.Task precise =
        Calibration.task(
            DEFINITION,
            DEFINITION.defaults(),
            HISTORY,
            DEFINITION.defaultFilter().withParticles(500),
            1,
            7);
    Estimator laplace = new LaplaceApproximation(SamplerSettings.DEFAULT, new CpuEngine(1));

    Fit fit = Fit.of(precise, laplace.estimate(precise, Estimator.Job.NONE));

    assertThat(fit.problems()).isEmpty();
    for (int i = 0; i < 3; i++) {
      assertThat(fit.estimates().get(i).mean())
          .isCloseTo(EXACT.means()[i], within(0.6 * EXACT.sds()[i]));
      assertThat(fit.estimates().get(i).sd()).isCloseTo(EXACT.sds()[i], withinPercentage(35));
    }
  }

  @Test
  void aRunCutShortFailsItsDiagnostics() {
    Estimator hurried = new OrthogonalMcmc(BRIEF.withEffort(200, 300), new CpuEngine(1));

    assertThat(Fit.of(TASK, hurried.estimate(TASK, Estimator.Job.NONE)).problems())
        .anyMatch(problem -> problem.startsWith("the effective sample size is under 100"));
  }

  @Test
  void refusesTooLittleDataAndConstantData() {
    assertThatThrownBy(() -> task(HISTORY.subList(0, 20)))
        .hasMessageContaining("at least 60 sessions with data, and there are 20");
    assertThatThrownBy(() -> task(HISTORY.stream().map(day -> day.withReturn(0)).toList()))
        .hasMessageContaining("the returns are constant");
  }

  private static Estimator.Task task(List<Observation> history) {
    return Calibration.task(
        DEFINITION, DEFINITION.defaults(), history, DEFINITION.defaultFilter(), 1, 7);
  }

  private static Estimator sampler(
      String method, SamplerSettings settings, LikelihoodEngine engine) {
    return method.equals("smc")
        ? new TemperedSmc(settings, engine)
        : new OrthogonalMcmc(settings, engine);
  }

  private static LikelihoodEngine counting(AtomicInteger batches, int threads) {
    return batch -> {
      batches.incrementAndGet();
      return new CpuEngine(threads).logLikelihoods(batch);
    };
  }

  /** Takes one checkpoint and dies, once. */
  private static final class DyingJob implements Estimator.Job {
    private final StateWriter saved = new StateWriter();
    private int stepsLeft;

    DyingJob(int steps) {
      stepsLeft = steps;
    }

    @Override
    public Optional<StateReader> resumed() {
      return stepsLeft > 0 ? Optional.empty() : Optional.of(new StateReader(saved.toBytes()));
    }

    @Override
    public void advanced(double share, Consumer<StateWriter> checkpoint) {
      if (--stepsLeft == 0) {
        checkpoint.accept(saved);
        throw new CancellationException();
      }
    }
  }
}
