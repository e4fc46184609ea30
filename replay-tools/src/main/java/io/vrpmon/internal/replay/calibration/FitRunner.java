package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.kernels.cuda.CudaFailure;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ModelEvidence;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.em.MonteCarloEm;
import io.vrpmon.internal.model.inference.estimation.exact.ExactCorrection;
import io.vrpmon.internal.model.inference.estimation.gibbs.CollapsedSampler;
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
import java.util.Optional;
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
  private boolean reweights;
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

  /** Whether draws on an approximate likelihood are to be reweighted to the exact posterior. */
  public FitRunner reweighting(boolean wanted) {
    reweights = wanted;
    return this;
  }

  Fit fit(Estimator.Task task, EstimationMethod method, SamplerSettings settings, String title) {
    boolean canReweight = exactFilter(task).isPresent();
    if (reweights
        && canReweight
        && method != EstimationMethod.PMCMC
        && method != EstimationMethod.SMC) {
      throw new InvalidInputException("--reweight needs the draws of pmcmc or smc, not " + method);
    }
    if (reweights && !canReweight) {
      note("--reweight changes nothing for " + task.model().name() + " with this filter");
    }
    Estimator.Result result = run(task, method, settings, title);
    // Reweighting cannot mend chains that disagree, and could hide that they do.
    boolean resamples = reweights && canReweight && Fit.of(task, result).passed();
    Fit fit =
        Fit.of(task, corrected(task, result, resamples ? settings.effectiveDraws() : 0, title));
    if (resamples && !fit.passed()) {
      note("reweighting left too few effective draws; raise --ess, or fit with --filter exact");
    }
    return fit;
  }

  /**
   * A marginal likelihood is always corrected, and the draws if any effective ones are asked for.
   */
  private Estimator.Result corrected(
      Estimator.Task task, Estimator.Result result, int effectiveDraws, String title) {
    return exactFilter(task)
        .filter(exact -> effectiveDraws > 0 || result.diagnostics().containsKey(Fit.EVIDENCE))
        .map(
            exact ->
                new CheckpointedJob(null, share -> progress.accept(title + ".exact", share))
                    .run(new ExactCorrection(result, exact, effectiveDraws), task))
        .orElse(result);
  }

  private static Optional<FilterSettings> exactFilter(Estimator.Task task) {
    return task.model().build(task.start()).exactFilterFor(task.filter());
  }

  private Estimator.Result evidenceRun(
      Estimator.Task task, SamplerSettings settings, String title) {
    return corrected(task, run(task, EstimationMethod.SMC, settings, title), 0, title);
  }

  /** Marginal likelihoods that the fit lacks come from SMC runs that start at its draws. */
  ModelEvidence evidence(Fit fit, SamplerSettings settings, int earlierSessions) {
    Estimator.Task task = fit.task();
    String name = task.model().name();
    SamplerSettings warm = settings.warmFrom(fit.draws());
    Estimator.Result whole =
        Double.isNaN(fit.diagnostic(Fit.EVIDENCE))
            ? evidenceRun(task.briefOn(task.history()), warm, name + ".evidence")
            : fit.result();
    Estimator.Task earlier = task.briefOn(task.history().subList(0, earlierSessions));
    return ModelEvidence.of(name, whole, evidenceRun(earlier, warm, name + ".predictive"));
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
      case COLLAPSED -> new CollapsedSampler(settings);
      case EM -> new MonteCarloEm();
    };
  }
}
