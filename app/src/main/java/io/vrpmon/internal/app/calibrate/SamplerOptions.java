package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.kernels.cuda.CudaFailure;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.CudaEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose an estimator, its effort and its hardware. */
public final class SamplerOptions {
  enum Device {
    AUTO,
    CPU,
    CUDA
  }

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "${COMPLETION-CANDIDATES} (default: laplace for desk, gibbs for the Amengual and Martin-Forbes-Grose"
              + " models, pmcmc for the others, smc for several).")
  private @Nullable Method method;

  @Option(
      names = "--device",
      paramLabel = "DEVICE",
      description = "auto (default), cpu or cuda. A GPU is checked against the CPU first.")
  private Device device = Device.AUTO;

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
  private int mostLikelihoods = SamplerSettings.DEFAULT.mostLikelihoods();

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

  /** One fit with the model's own priors, warm if its set has draws, and with no checkpoint. */
  public Fit fit(ModelRun run, List<Observation> history, long seed, PrintWriter err) {
    Estimator.Task task = task(run, run.definition().parameters(), history, seed);
    boolean tune = run.filter().equals(run.definition().filter(run.filter().kind()));
    return new FitRunner(this, null, err)
        .fit(task, method(List.of(run)), settings(tune, run.parameters().draws()));
  }

  Method method(List<ModelRun> runs) {
    Method alone = Method.usualFor(runs.get(0));
    Method chosen =
        Objects.requireNonNullElse(method, runs.size() > 1 || fromPrior ? Method.SMC : alone);
    if (fromPrior && chosen != Method.SMC) {
      throw new InvalidInputException("--from-prior belongs to --method smc, not " + chosen);
    }
    if (device == Device.CUDA && !chosen.usesBatches()) {
      throw new InvalidInputException(
          "--device cuda: --method " + chosen + " runs on the CPU only");
    }
    return chosen;
  }

  SamplerSettings settings(boolean tuneParticles, List<Map<String, Double>> earlierDraws) {
    int count = chains == null ? 0 : Checks.between(chains, 4, 65_536, "--chains");
    return new SamplerSettings(
        count, effectiveDraws, mostLikelihoods, tuneParticles, fromPrior, earlierDraws);
  }

  /** Checked, so that a hopeless fit is refused before any other starts. */
  Estimator.Task task(
      ModelRun run, List<ParameterSpec> specs, List<Observation> history, long seed) {
    if (run.isSlow()) {
      throw new InvalidInputException(
          "the practical filter gives no likelihood to calibrate on; leave it out");
    }
    return Calibration.checked(
        new Estimator.Task(
            run.definition(),
            run.definition().defaults().with(run.parameters().parameters()),
            Calibration.estimable(specs, history),
            history,
            run.filter(),
            iterations == null ? 0 : Checks.between(iterations, 1, 10_000_000, "--iterations"),
            Checks.between(threads, 1, 1024, "--threads"),
            seed));
  }

  /** Runs the work on the chosen device, and frees it afterwards. */
  <T> T onDevice(Estimator.Task task, Consumer<String> notes, Function<LikelihoodEngine, T> work) {
    CudaEngine gpu = null;
    try {
      if (device == Device.CUDA || (device == Device.AUTO && CudaEngine.hasKernel(task))) {
        gpu = CudaEngine.open(task);
        notes.accept("using " + gpu.description());
      }
    } catch (CudaFailure e) {
      if (device == Device.CUDA) {
        throw new InvalidInputException("--device cuda: " + e.getMessage(), e);
      }
      notes.accept("using the CPU: " + e.getMessage());
    }
    try (CudaEngine opened = gpu) {
      return work.apply(opened == null ? new CpuEngine(task.threads()) : opened);
    }
  }
}
