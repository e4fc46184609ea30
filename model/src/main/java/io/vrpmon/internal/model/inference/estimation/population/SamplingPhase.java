package io.vrpmon.internal.model.inference.estimation.population;

import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import java.util.List;
import java.util.function.BiFunction;

/** Runs chains on the posterior until they hold enough effective draws, refitting their mixture. */
public final class SamplingPhase {
  /** Checks and refits come at lengths that grow by this factor, so the adaptation diminishes. */
  private static final double GROWTH = 1.15;

  private static final int FIRST_CHECK_LIKELIHOODS = 200;

  private SamplingPhase() {}

  /**
   * Returns the chains after burn-in.
   *
   * @param sweeps a fixed number to keep, or 0 to stop by the diagnostics
   * @param burnIn the share of the run that is dropped
   */
  public static ParallelChains run(
      Posterior posterior,
      SamplerStart start,
      BiFunction<List<ParameterPoint>, StudentMixture, List<ParameterPoint>> sweep,
      int sweeps,
      double effectiveDraws,
      double burnIn) {
    ParallelChains chains = new ParallelChains(start.points());
    StudentMixture mixture = start.mixture();
    int count = start.points().size();
    int last = sweeps > 0 ? (int) Math.ceil(sweeps / (1 - burnIn)) : Integer.MAX_VALUE;
    int check = Math.max(8, FIRST_CHECK_LIKELIHOODS / count);
    while (true) {
      while (chains.length() < Math.min(check, last)
          && !(posterior.isOutOfBudget() && chains.length() >= 8)) {
        chains.add(sweep.apply(chains.current(), mixture));
      }
      ParallelChains kept = chains.after(burnIn);
      double done =
          sweeps > 0 ? chains.length() / (double) last : kept.completeness(effectiveDraws);
      if (done >= 1 || posterior.isOutOfBudget()) {
        return kept;
      }
      posterior.expect((double) count * chains.length() * (1 / Math.max(done, 0.02) - 1));
      mixture = NextProposal.of(posterior, kept, start, mixture);
      check = (int) (GROWTH * check) + 1;
    }
  }
}
