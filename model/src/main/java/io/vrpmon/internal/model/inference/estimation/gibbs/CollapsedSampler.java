package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodBatch;
import io.vrpmon.internal.model.inference.estimation.smc.TemperedSmc;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Samples the parameters with the path integrated out, by {@link PathModel#approximateLogScores}. A
 * Gibbs chain sticks where a factor lies near zero, and cannot move the date of a switch of regime.
 * Neither holds this sampler back, at the price of an approximate likelihood.
 */
public record CollapsedSampler(SamplerSettings settings) implements Estimator {
  /** It has its own name, because its error leaves out the approximation. */
  public static final String EVIDENCE = "approximate_" + Fit.EVIDENCE;

  private static final int MAX_NEWTON_STEPS = 60;

  /** The search ends after this many steps in a row that each gain less than one log unit. */
  private static final int SETTLED = 2;

  private static final int STARTING_DRAWS = 1000;

  @Override
  public Result estimate(Task task, Job job) {
    if (!(task.model().build(task.start()) instanceof PathModel model)
        || model.approximateLogScores(List.of()).isEmpty()) {
      throw new InvalidInputException(
          "the collapsed sampler fits the Amengual models, not " + task.model().name());
    }
    RestrictedSpace space = new RestrictedSpace(task, model.positiveSum());
    SamplerSettings warm =
        new SamplerSettings(
            settings.chains(),
            settings.effectiveDraws(),
            settings.mostLikelihoods(),
            false,
            false,
            drawsNearMode(task, space));
    CpuEngine threads = new CpuEngine(task.threads());
    Result result =
        new TemperedSmc(
                warm,
                batch -> threads.inParallel(batch.parameters().size(), i -> spanScores(batch, i)))
            .estimate(task, job);
    Map<String, Double> figures = new TreeMap<>(result.diagnostics());
    figures.put(EVIDENCE, figures.remove(Fit.EVIDENCE));
    figures.put(EVIDENCE + "_se", figures.remove(Fit.EVIDENCE_ERROR));
    figures.keySet().removeAll(List.of(Fit.NOISE, Fit.WARM, "particles"));
    return new Result(result.draws(), figures);
  }

  /**
   * Draws from the normal approximation at the mode. The search takes the Hessian itself, because
   * on real quotes a few outliers swamp the scores' outer product.
   */
  private static List<Map<String, Double>> drawsNearMode(Task task, RestrictedSpace space) {
    ToDoubleFunction<double[]> logDensity = position -> logPosterior(task, space, position);
    double[] mode = space.start();
    double peak = logDensity.applyAsDouble(mode);
    List<double[]> axes = NewtonStep.firstAxes(space.maxSteps());
    int settled = 0;
    for (int n = 0; n < MAX_NEWTON_STEPS && settled < SETTLED; n++) {
      NewtonStep step = NewtonStep.from(mode, axes, space.maxSteps(), logDensity);
      double before = peak;
      for (double[] candidate : step.candidates()) {
        double found = logDensity.applyAsDouble(candidate);
        if (found > peak) {
          peak = found;
          mode = candidate;
        }
      }
      axes = step.axes();
      settled = peak - before >= 1 ? 0 : settled + 1;
    }
    RandomStream random = new RandomStream(RandomStream.derive(task.seed(), "near the mode"));
    List<Map<String, Double>> draws = new ArrayList<>();
    while (draws.size() < STARTING_DRAWS) {
      double[] position = mode;
      for (double[] axis : axes) {
        position = Vectors.plus(position, random.normal(), axis);
      }
      draws.add(task.named(space.values(position)));
    }
    return draws;
  }

  private static double logPosterior(Task task, RestrictedSpace space, double[] position) {
    double sum = space.logPrior(position);
    for (List<Observation> market : task.markets()) {
      sum +=
          space
              .model(position)
              .flatMap(model -> model.approximateLogScores(market))
              .map(Vectors::sum)
              .orElse(Double.NaN);
    }
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }

  private static double[] spanScores(LikelihoodBatch batch, int i) {
    PathModel model = (PathModel) batch.model().build(batch.parameters().get(i));
    double[] logScores = model.approximateLogScores(batch.history()).orElseThrow();
    return batch.bySpan(t -> logScores[t]);
  }
}
