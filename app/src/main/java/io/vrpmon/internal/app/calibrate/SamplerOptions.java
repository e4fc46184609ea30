package io.vrpmon.internal.app.calibrate;

import io.vrpmon.Calibrator;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.replay.calibration.FitPlan;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose an estimator, its effort and its hardware. */
public final class SamplerOptions {

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "${COMPLETION-CANDIDATES} (default: the model's own; smc for several models; laplace for several markets).")
  private @Nullable EstimationMethod method;

  @Option(
      names = "--device",
      paramLabel = "DEVICE",
      description = "auto (default), cpu or cuda. A GPU is checked against the CPU first.")
  private FitPlan.Device device = FitPlan.Device.AUTO;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "CPU threads (default: all). They do not change the result.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--ess",
      paramLabel = "N",
      description = "Sample until every parameter has this many effective draws (default 200).")
  private int effectiveDraws = SamplerSettings.DEFAULT.effectiveDraws();

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "Instead, make this many sweeps of every chain.")
  private @Nullable Integer iterations;

  @Option(
      names = "--max-likelihoods",
      paramLabel = "N",
      description = "Stop after about this many likelihoods (default 250000).")
  private int maxLikelihoods = SamplerSettings.DEFAULT.mostLikelihoods();

  @Option(
      names = "--chains",
      paramLabel = "N",
      description = "Chains run side by side (default: 10 for pmcmc, 32 for smc, 2 for gibbs).")
  private @Nullable Integer chains;

  @Option(
      names = "--from-prior",
      description =
          "Temper smc from the prior, as Fulop and Li do: far slower, but it can find other modes.")
  private boolean fromPrior;

  @Option(
      names = "--reweight",
      description =
          "Reweight the draws by the exact filter, where the model's own is approximate (Fulop-Li).")
  private boolean reweight;

  /** A calibrator with these options and the models' own priors. */
  public Calibrator calibrator() {
    Calibrator calibrator =
        new Calibrator()
            .device(device.name())
            .threads(threads)
            .effectiveDraws(effectiveDraws)
            .maxLikelihoods(maxLikelihoods);
    Optional.ofNullable(method).map(EstimationMethod::name).ifPresent(calibrator::method);
    Optional.ofNullable(iterations).ifPresent(calibrator::iterations);
    Optional.ofNullable(chains).ifPresent(calibrator::chains);
    if (reweight) {
      calibrator.reweight();
    }
    return fromPrior ? calibrator.fromPrior() : calibrator;
  }
}
