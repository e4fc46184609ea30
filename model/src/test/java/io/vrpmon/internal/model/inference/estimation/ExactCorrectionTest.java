package io.vrpmon.internal.model.inference.estimation;

import static io.vrpmon.internal.model.inference.estimation.NoisyAutoregression.DEFINITION;
import static io.vrpmon.internal.model.inference.estimation.NoisyAutoregression.HISTORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.estimation.exact.ExactCorrection;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.smc.TemperedSmc;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("statistical")
class ExactCorrectionTest {
  private static final NoisyAutoregression.Exact EXACT = NoisyAutoregression.exact(HISTORY);
  private static final Estimator.Task TASK =
      Calibration.task(
          DEFINITION,
          DEFINITION.defaults(),
          HISTORY,
          FilterSettings.of(NoisyAutoregression.BIASED, 96),
          1,
          1);
  private static final Estimator.Result BIASED =
      new TemperedSmc(SamplerSettings.DEFAULT.withEffort(300, 100_000), new CpuEngine(1))
          .estimate(TASK, Estimator.Job.NONE);

  private static Fit corrected(int effectiveDraws) {
    FilterSettings exact = FilterSettings.of(FilterSettings.PARTICLE, 512);
    return Fit.of(
        TASK,
        new ExactCorrection(BIASED, exact, effectiveDraws).estimate(TASK, Estimator.Job.NONE));
  }

  @Test
  void reweightingGivesTheExactPosterior() {
    Fit fit = corrected(100);

    assertThat(Fit.of(TASK, BIASED).estimates().get(2).mean())
        .isGreaterThan(EXACT.means()[2] + 0.5 * EXACT.sds()[2]);
    for (int i = 0; i < 3; i++) {
      assertThat(fit.estimates().get(i).mean())
          .isCloseTo(EXACT.means()[i], within(0.3 * EXACT.sds()[i]));
    }
  }

  @Test
  void theEvidenceIsCorrectedAndItsErrorGrows() {
    Fit fit = corrected(0);

    assertThat(fit.result().draws()).isSameAs(BIASED.draws());
    assertThat(fit.diagnostic(Fit.EVIDENCE_ERROR))
        .isBetween(1.2 * BIASED.diagnostics().get(Fit.EVIDENCE_ERROR), 0.7);
    assertThat(fit.diagnostic(Fit.EVIDENCE))
        .isCloseTo(EXACT.logEvidence(), within(3 * fit.diagnostic(Fit.EVIDENCE_ERROR)));
  }
}
