package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.kernels.cuda.CudaFailure;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ModelEvidence;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.em.MonteCarloEm;
import io.vrpmon.internal.model.inference.estimation.gibbs.GibbsSampler;
import io.vrpmon.internal.model.inference.estimation.laplace.LaplaceApproximation;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.CudaEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.estimation.orthogonal.OrthogonalMcmc;
import io.vrpmon.internal.model.inference.estimation.smc.TemperedSmc;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Runs estimators on the chosen device. Their checkpoints stay until {@link #finish}. */
public final class FitRunner {
  private final FitPlan.Device device;
  private final @Nullable OutputPaths paths;
  private final Consumer<String> notes;
  private final ObjDoubleConsumer<String> progress;
  private final Set<String> noted = new HashSet<>();
  private final List<Checkpoint> checkpoints = new ArrayList<>();

  /**
   * Without paths there are no checkpoints.
   *
   * @param progress told each run's title and the share of it that is done, which ends at 1
   */
  public FitRunner(
      FitPlan.Device device,
      @Nullable OutputPaths paths,
      Consumer<String> notes,
      ObjDoubleConsumer<String> progress) {
    this.device = device;
    this.paths = paths;
    this.notes = notes;
    this.progress = progress;
  }

  Fit fit(Estimator.Task task, EstimationMethod method, SamplerSettings settings, String title) {
    return Fit.of(task, run(task, method, settings, title));
  }

  /** Marginal likelihoods that the fit lacks come from SMC runs that start at its draws. */
  ModelEvidence evidence(Fit fit, SamplerSettings settings, int earlierSessions) {
    Estimator.Task task = fit.task();
    String name = task.model().name();
    SamplerSettings warm = settings.warmFrom(fit.draws());
    Estimator.Result whole =
        Double.isNaN(fit.diagnostic(Fit.EVIDENCE))
            ? run(task.briefOn(task.history()), EstimationMethod.SMC, warm, name + ".evidence")
            : fit.result();
    Estimator.Task earlier = task.briefOn(task.history().subList(0, earlierSessions));
    return ModelEvidence.of(
        name, whole, run(earlier, EstimationMethod.SMC, warm, name + ".predictive"));
  }

  void finish() {
    checkpoints.forEach(Checkpoint::delete);
  }

  void note(String text) {
    if (noted.add(text)) {
      notes.accept(text);
    }
  }

  private Estimator.Result run(
      Estimator.Task task, EstimationMethod method, SamplerSettings settings, String title) {
    try (CudaEngine gpu = method.usesBatches() ? openGpu(task) : null) {
      Estimator estimator =
          estimator(method, settings, gpu == null ? new CpuEngine(task.threads()) : gpu);
      Checkpoint checkpoint = null;
      if (paths != null) {
        checkpoint =
            new Checkpoint(
                paths.beside("." + title + ".checkpoint"),
                Fingerprint.of(task, estimator, settings),
                this::note);
        checkpoints.add(checkpoint);
      }
      return new CheckpointedJob(checkpoint, share -> progress.accept(title, share))
          .run(estimator, task);
    }
  }

  /** Null if the CPU is to do the work. */
  private @Nullable CudaEngine openGpu(Estimator.Task task) {
    if (device == FitPlan.Device.CPU
        || (device == FitPlan.Device.AUTO && !CudaEngine.hasKernel(task))) {
      return null;
    }
    try {
      CudaEngine gpu = CudaEngine.open(task);
      note("using " + gpu.description());
      return gpu;
    } catch (CudaFailure e) {
      if (device == FitPlan.Device.CUDA) {
        throw new InvalidInputException("--device cuda: " + e.getMessage(), e);
      }
      note("using the CPU: " + e.getMessage());
      return null;
    }
  }

  private static Estimator estimator(
      EstimationMethod method, SamplerSettings settings, LikelihoodEngine engine) {
    return switch (method) {
      case PMCMC -> new OrthogonalMcmc(settings, engine);
      case LAPLACE -> new LaplaceApproximation(settings, engine);
      case SMC -> new TemperedSmc(settings, engine);
      case GIBBS -> new GibbsSampler(settings);
      case EM -> new MonteCarloEm();
    };
  }
}
