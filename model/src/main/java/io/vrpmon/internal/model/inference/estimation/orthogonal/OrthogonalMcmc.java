package io.vrpmon.internal.model.inference.estimation.orthogonal;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.estimation.population.MixtureMove;
import io.vrpmon.internal.model.inference.estimation.population.ParallelChains;
import io.vrpmon.internal.model.inference.estimation.population.SamplerStart;
import io.vrpmon.internal.model.inference.estimation.population.SamplingPhase;
import io.vrpmon.internal.model.inference.sampling.AcceptanceRate;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Orthogonal particle MCMC (Dufays et al., 2022, 3.2; Martino et al., 2016). Vertical moves are
 * each chain's own adaptive random walk. Horizontal moves draw on a mixture fitted to all the
 * chains, and come in Martino's two forms: a proposal to each chain, and sample
 * Metropolis-Hastings.
 */
public record OrthogonalMcmc(SamplerSettings settings, LikelihoodEngine engine)
    implements Estimator {
  private static final int PAPER_CHAINS = 10;
  private static final int CANDIDATES_PER_CHAIN = 4;

  /**
   * A cycle has this many sweeps: one vertical, one of sample Metropolis-Hastings, and the rest
   * proposed from the mixture.
   */
  private static final int CYCLE = 10;

  /** The two kinds of walk compete for this many cycles, which always end within the burn-in. */
  private static final int COMPETING_CYCLES = 2;

  @Override
  public Result estimate(Task task, Job job) {
    Posterior posterior = new Posterior(task, settings, engine, job);
    int count = settings.chainsOr(PAPER_CHAINS);
    SamplerStart start =
        SamplerStart.find(posterior, settings.earlierDraws(), CANDIDATES_PER_CHAIN * count);
    Sweeps sweeps = new Sweeps(posterior, start, count);
    double burnIn = start.isWarm() ? 0.1 : 0.3;
    ParallelChains kept =
        SamplingPhase.run(
            posterior,
            start.withPoints(starts(start, count)),
            sweeps::next,
            task.iterations(),
            settings.effectiveDraws(),
            burnIn);
    return posterior.result(
        kept.traces(),
        Map.of(
            Fit.ACCEPTANCE,
            sweeps.mixtureMove.acceptance.rate(),
            "acceptance_vertical",
            sweeps.vertical.rate(),
            "acceptance_sample",
            sweeps.sample.rate(),
            Fit.WARM,
            start.isWarm() ? 1.0 : 0.0));
  }

  /**
   * The candidates with the largest importance weights. They all differ, so that R-hat has
   * something to compare.
   */
  private static List<ParameterPoint> starts(SamplerStart start, int count) {
    return start.points().stream()
        .sorted(Comparator.comparingDouble(point -> -point.logWeight(start.mixture())))
        .limit(count)
        .toList();
  }

  private static final class Sweeps {
    private final Posterior posterior;
    private final double noise;
    private final MixtureMove mixtureMove;
    private final AdaptiveWalk[] walks;
    private final double[] excessAcceptance;
    private final AcceptanceRate vertical = new AcceptanceRate();
    private final AcceptanceRate sample = new AcceptanceRate();
    private int sweepCount;

    Sweeps(Posterior posterior, SamplerStart start, int count) {
      this.posterior = posterior;
      noise = start.noise();
      mixtureMove = new MixtureMove(posterior);
      excessAcceptance = new double[count];
      walks = new AdaptiveWalk[count];
      Arrays.setAll(
          walks,
          c ->
              AdaptiveWalk.starting(
                  c % 2 == 0 ? AdaptiveWalk.Kind.COVARIANCE : AdaptiveWalk.Kind.ROBUST,
                  start.mixture()));
    }

    List<ParameterPoint> next(List<ParameterPoint> chains, StudentMixture mixture) {
      return switch (sweepCount++ % CYCLE) {
        case 0 -> walk(chains);
        case CYCLE / 2 -> sampleMetropolisHastings(chains, mixture);
        default -> mixtureMove.sweep(chains, mixture, ParameterPoint::logPosterior, noise);
      };
    }

    private List<ParameterPoint> walk(List<ParameterPoint> chains) {
      RandomStream random = posterior.random;
      List<ParameterPoint> proposals =
          posterior.evaluate(
              IntStream.range(0, walks.length)
                  .mapToObj(c -> walks[c].propose(chains.get(c).position(), random))
                  .toList());
      double target = MixtureMove.TARGET_ACCEPTANCE * Posterior.acceptanceCeiling(noise);
      List<ParameterPoint> next = new ArrayList<>();
      for (int c = 0; c < walks.length; c++) {
        ParameterPoint from = chains.get(c);
        ParameterPoint proposal = proposals.get(c);
        double chance = AcceptanceRate.chance(proposal.logPosterior() - from.logPosterior());
        next.add(vertical.decide(chance, random) ? proposal : from);
        double[] step = Vectors.plus(proposal.position(), -1, from.position());
        walks[c] = walks[c].adapted(step, chance - target, next.get(c).position());
        excessAcceptance[c] += chance - target;
      }
      if (sweepCount <= COMPETING_CYCLES * CYCLE) {
        replaceWorstWalk();
      }
      return next;
    }

    /**
     * Gives the chain that is furthest from the target acceptance rate the proposal of the closest.
     * The paper copies the chain's state as well, which would hide a disagreement from R-hat.
     */
    private void replaceWorstWalk() {
      List<Integer> ranked =
          IntStream.range(0, walks.length)
              .boxed()
              .sorted(Comparator.comparingDouble(c -> Math.abs(excessAcceptance[c])))
              .toList();
      int worst = ranked.get(walks.length - 1);
      walks[worst] = walks[ranked.get(0)];
      excessAcceptance[worst] = excessAcceptance[ranked.get(0)];
    }

    /**
     * Sample Metropolis-Hastings (Martino et al., 2016, Table 2): each candidate may replace one
     * chain's state, more likely one of low importance weight. Candidates do not depend on the
     * chains, so their likelihoods form one batch.
     */
    private List<ParameterPoint> sampleMetropolisHastings(
        List<ParameterPoint> chains, StudentMixture mixture) {
      List<ParameterPoint> next = new ArrayList<>(chains);
      double[] logInverseWeights =
          next.stream().mapToDouble(point -> -point.logWeight(mixture)).toArray();
      for (ParameterPoint candidate : posterior.sample(mixture, chains.size())) {
        double candidateLogInverse = -candidate.logWeight(mixture);
        double[] shares = logInverseWeights.clone();
        double logTotal = Weights.normaliseLogs(shares, shares.length);
        int replaced = StudentMixture.pick(shares, posterior.random);
        double smallest =
            Math.min(candidateLogInverse, Arrays.stream(logInverseWeights).min().orElseThrow());
        double excess =
            PortableMath.exp(candidateLogInverse - logTotal)
                - PortableMath.exp(smallest - logTotal);
        if (sample.decide(1 / (1 + excess), posterior.random)) {
          next.set(replaced, candidate);
          logInverseWeights[replaced] = candidateLogInverse;
        }
      }
      return next;
    }
  }
}
