package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ModelEvidence;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs estimators with checkpoints and progress bars. The checkpoints stay until {@link #finish}.
 */
final class FitRunner {
  private final SamplerOptions options;
  private final @Nullable OutputPaths paths;
  private final PrintWriter err;
  private final Set<String> noted = new HashSet<>();
  private final List<Checkpoint> checkpoints = new ArrayList<>();

  /** Without paths there are no checkpoints. */
  FitRunner(SamplerOptions options, @Nullable OutputPaths paths, PrintWriter err) {
    this.options = options;
    this.paths = paths;
    this.err = err;
  }

  Fit fit(Estimator.Task task, Method method, SamplerSettings settings) {
    return Fit.of(task, run(task, method, settings, task.model().name()));
  }

  /** Marginal likelihoods that the fit lacks come from SMC runs that start at its draws. */
  ModelEvidence evidence(Fit fit, SamplerSettings settings, int earlierSessions) {
    Estimator.Task task = fit.task();
    String name = task.model().name();
    SamplerSettings warm = settings.warmFrom(fit.draws());
    Estimator.Result whole =
        Double.isNaN(fit.diagnostic(Fit.EVIDENCE))
            ? run(task.briefOn(task.history()), Method.SMC, warm, name + ".evidence")
            : fit.result();
    Estimator.Task earlier = task.briefOn(task.history().subList(0, earlierSessions));
    return ModelEvidence.of(name, whole, run(earlier, Method.SMC, warm, name + ".predictive"));
  }

  void finish() {
    checkpoints.forEach(Checkpoint::delete);
  }

  void note(String text) {
    if (noted.add(text)) {
      err.println("note: " + text);
    }
  }

  private Estimator.Result run(
      Estimator.Task task, Method method, SamplerSettings settings, String title) {
    Function<LikelihoodEngine, Estimator.Result> work =
        engine -> {
          Estimator estimator = method.estimator(settings, engine);
          if (paths == null) {
            try (TerminalJob job = new TerminalJob(title, null, err)) {
              return job.run(estimator, task);
            }
          }
          Checkpoint checkpoint =
              new Checkpoint(
                  paths.beside("." + title + ".checkpoint"),
                  Fingerprint.of(task, estimator, settings),
                  this::note);
          checkpoints.add(checkpoint);
          if (checkpoint.result().isPresent()) {
            return checkpoint.result().get();
          }
          try (TerminalJob job = new TerminalJob(title, checkpoint, err)) {
            return job.run(estimator, task);
          }
        };
    return method.usesBatches()
        ? options.onDevice(task, this::note, work)
        : work.apply(new CpuEngine(task.threads()));
  }
}
