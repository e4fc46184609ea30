package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to fit, whatever the model and the data.
 *
 * @param method null for the usual one
 * @param effort its particle tuning and earlier draws are set for each model
 * @param iterations sweeps of every chain; 0 to sample until the effort's targets are met
 * @param priors replace the model's own
 * @param fixed parameters that keep their starting values
 * @param predictFrom where predictive Bayes factors start; null for the last fifth
 * @param effectiveFrom the first session that the sets may be used for; null for the next
 */
public record FitPlan(
    @Nullable EstimationMethod method,
    Device device,
    int threads,
    SamplerSettings effort,
    int iterations,
    Map<String, Prior> priors,
    Set<String> fixed,
    @Nullable LocalDate predictFrom,
    @Nullable LocalDate effectiveFrom) {

  /** Sessions enough to show whether a filter's likelihood depends on its seed. */
  private static final int NOISE_CHECK_SESSIONS = 60;

  /** Where batches of likelihoods are computed. */
  public enum Device {
    AUTO,
    CPU,
    CUDA
  }

  public FitPlan {
    priors = Map.copyOf(priors);
    fixed = Set.copyOf(fixed);
    for (String name : fixed) {
      if (priors.containsKey(name)) {
        throw new InvalidInputException("--prior and --fix name " + name + " more than once");
      }
    }
  }

  EstimationMethod methodOr(EstimationMethod usual) {
    EstimationMethod chosen =
        Objects.requireNonNullElse(method, effort.fromPrior() ? EstimationMethod.SMC : usual);
    if (effort.fromPrior() && chosen != EstimationMethod.SMC) {
      throw new InvalidInputException("--from-prior belongs to --method smc, not " + chosen);
    }
    if (device == Device.CUDA && !chosen.usesBatches()) {
      throw new InvalidInputException(
          "--device cuda: --method " + chosen + " runs on the CPU only");
    }
    return chosen;
  }

  /** With several models, each name need only belong to one of them. */
  void requireKnownTo(List<ModelChoice> models) {
    Set<String> known = new LinkedHashSet<>();
    models.stream()
        .flatMap(model -> model.run().definition().parameters().stream())
        .filter(spec -> spec.lower() < spec.upper())
        .forEach(spec -> known.add(spec.name()));
    for (String name : Stream.concat(fixed.stream(), priors.keySet().stream()).sorted().toList()) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "--prior and --fix take one of " + String.join(", ", known) + ", not '" + name + "'");
      }
    }
  }

  /** The parameters with the user's priors first, then the given ones, then their own. */
  List<ParameterSpec> specs(List<ParameterSpec> own, Map<String, Prior> given) {
    return own.stream()
        .map(
            spec ->
                spec.withPrior(
                    fixed.contains(spec.name())
                        ? null
                        : priors.getOrDefault(
                            spec.name(), given.getOrDefault(spec.name(), spec.prior()))))
        .toList();
  }

  /** Warm from the model's draws, if it has any. */
  SamplerSettings settings(ModelChoice model) {
    return new SamplerSettings(
        effort.chains(),
        effort.effectiveDraws(),
        effort.mostLikelihoods(),
        !model.keepsParticles(),
        effort.fromPrior(),
        model.run().parameters().draws());
  }

  /** Checked, so that a hopeless fit is refused before any other starts. */
  Estimator.Task task(
      ModelChoice model,
      EstimationMethod chosen,
      List<ParameterSpec> specs,
      List<MarketHistory> markets) {
    ModelRun run = model.run();
    if (run.isSlow()) {
      throw new InvalidInputException(
          "the practical filter gives no likelihood to calibrate on; leave it out");
    }
    List<Observation> sessions =
        markets.stream().flatMap(market -> market.ordinary().sessions().stream()).toList();
    Model built = run.model();
    boolean mayChoose = !model.keepsFilter() && !model.keepsParticles();
    FilterSettings filter =
        built
            .filterForFits()
            .filter(any -> mayChoose && device != Device.CUDA)
            .orElse(run.filter());
    List<Observation> read = sessions.stream().map(day -> built.reading(day, filter)).toList();
    Estimator.Task task =
        Calibration.checked(
            new Estimator.Task(
                run.definition(),
                run.values(),
                Calibration.estimable(specs, read),
                sessions,
                filter,
                iterations,
                threads,
                model.seed(),
                markets.stream().map(market -> market.sessions().size()).toList()));
    if (effectiveFrom != null && !effectiveFrom.isAfter(task.lastDate())) {
      throw new InvalidInputException(
          "--effective-from %s must be after the last session fitted, %s"
              .formatted(effectiveFrom, task.lastDate()));
    }
    return chosen == EstimationMethod.LAPLACE && mayChoose ? noiseless(task) : task;
  }

  /** A search for the mode is quicker and surer on a likelihood that has no Monte Carlo noise. */
  private static Estimator.Task noiseless(Estimator.Task task) {
    Model model = task.model().build(task.start());
    List<Observation> first = task.markets().get(0);
    List<Observation> sample = first.subList(0, Math.min(NOISE_CHECK_SESSIONS, first.size()));
    for (FilterSettings filter : task.model().filters()) {
      if (!(filter instanceof FilterSettings.FixedLag)) {
        double once = model.filter(filter).logLikelihood(sample, 1);
        if (Double.isFinite(once) && once == model.filter(filter).logLikelihood(sample, 2)) {
          return task.withFilter(filter);
        }
      }
    }
    return task;
  }
}
