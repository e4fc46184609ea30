package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.sampling.ChainStatistics;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The Gibbs samplers of Martin, Forbes and Grose (2009, section 4) and Amengual (2008, 3.1). A
 * sweep draws the regimes, the factors in random blocks, the jump times and the parameters. It
 * needs no particle filter, so its likelihood has no noise.
 */
public record GibbsSampler(SamplerSettings settings) implements Estimator {
  private static final int CHAINS = 2;
  private static final int BURN_IN_PER_PARAMETER = 20;
  private static final int MIN_BURN_IN = 100;
  private static final int MIN_SWEEPS = 12;
  private static final double SETTLED_R_HAT = 1.05;

  /** With fewer effective draws than this, a run so far counts as burn-in and tuning goes on. */
  private static final int POOR_MIXING = 25;

  @Override
  public Result estimate(Task task, Job job) {
    if (!(task.model().build(task.start()) instanceof PathModel model)) {
      throw new InvalidInputException(
          "the Gibbs sampler fits the Amengual and Martin-Forbes-Grose models, not "
              + task.model().name());
    }
    RestrictedSpace space = new RestrictedSpace(task, model.positiveSum());
    int count = settings.chains() == 0 ? CHAINS : settings.chains();
    int maxSweeps =
        Math.max(MIN_SWEEPS, settings.mostLikelihoods() / (count * ParameterMoves.STEPS));
    List<GibbsChain> chains =
        IntStream.range(0, count)
            .mapToObj(
                c ->
                    new GibbsChain(
                        task,
                        space,
                        firstPlan(task, maxSweeps),
                        RandomStream.derive(task.seed(), c)))
            .toList();
    job.resumed().ifPresent(in -> chains.forEach(chain -> chain.restore(in)));
    do {
      while (!chains.stream().allMatch(GibbsChain::isDone)) {
        (task.threads() > 1 ? chains.parallelStream() : chains.stream()).forEach(GibbsChain::round);
        job.advanced(
            mean(chains, GibbsChain::progress), out -> chains.forEach(chain -> chain.save(out)));
      }
    } while (task.iterations() == 0 && extend(chains, maxSweeps));
    return result(chains);
  }

  private static GibbsChain.Plan firstPlan(Task task, int maxSweeps) {
    int burnIn = Math.max(MIN_BURN_IN, BURN_IN_PER_PARAMETER * task.free().size());
    int sweeps =
        task.iterations() == 0
            ? Math.min(maxSweeps, 3 * burnIn)
            : Checks.between(task.iterations(), MIN_SWEEPS, Integer.MAX_VALUE, "iterations");
    return new GibbsChain.Plan(sweeps / 3, sweeps);
  }

  /** Lengthens the run unless it has enough draws or no budget left. */
  private boolean extend(List<GibbsChain> chains, int maxSweeps) {
    Result result = result(chains);
    double effective = Double.POSITIVE_INFINITY;
    boolean agree = true;
    for (int i = 0; i < result.draws()[0][0].length; i++) {
      double size = ChainStatistics.effectiveSize(result.traces(i));
      effective = Math.min(effective, size >= 1 ? size : 1);
      agree &= ChainStatistics.rHat(result.traces(i)) < SETTLED_R_HAT;
    }
    GibbsChain.Plan plan = chains.get(0).plan();
    if (plan.sweeps() >= maxSweeps || (agree && effective >= settings.effectiveDraws())) {
      return false;
    }
    double growth = Math.max(1.25, Math.min(3, 1.1 * settings.effectiveDraws() / effective));
    GibbsChain.Plan next =
        effective < POOR_MIXING && 3L * plan.sweeps() <= maxSweeps
            ? new GibbsChain.Plan(3 * plan.sweeps() / 2, 3 * plan.sweeps())
            : new GibbsChain.Plan(
                plan.burnIn(), (int) Math.min(maxSweeps, plan.burnIn() + growth * plan.kept()));
    chains.forEach(chain -> chain.extendTo(next));
    return true;
  }

  private static Result result(List<GibbsChain> chains) {
    Map<String, Double> diagnostics = new LinkedHashMap<>();
    diagnostics.put(Fit.ACCEPTANCE, mean(chains, GibbsChain::parameterAcceptance));
    diagnostics.put("path_acceptance", mean(chains, GibbsChain::pathAcceptance));
    diagnostics.put("sweeps", (double) chains.get(0).plan().sweeps());
    return new Result(
        chains.stream().map(GibbsChain::kept).toArray(double[][][]::new), diagnostics);
  }

  private static double mean(List<GibbsChain> chains, ToDoubleFunction<GibbsChain> figure) {
    return Vectors.mean(chains.stream().mapToDouble(figure).toArray());
  }
}
