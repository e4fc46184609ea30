package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;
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

  /** One vertical sweep, one of sample Metropolis-Hastings, and the rest from the mixture. */
  private static final int CYCLE = 10;

  /** Cycles in which the two kinds of walk compete. They always end within the burn-in. */
  private static final int RACES = 2;

  @Override
  public Result estimate(Task task, Job job) {
    Posterior posterior = new Posterior(task, settings, engine, job);
    int count = settings.chainsOr(PAPER_CHAINS);
    SamplerStart opening =
        SamplerStart.find(posterior, settings.earlierDraws(), CANDIDATES_PER_CHAIN * count);
    Sweeps sweeps = new Sweeps(posterior, opening, count);
    double burnIn = opening.isWarm() ? 0.1 : 0.3;
    Chains kept =
        SamplingPhase.run(
            posterior,
            opening.withPoints(starts(opening, count)),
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
            opening.isWarm() ? 1.0 : 0.0));
  }

  /** The weightiest candidates: all different, so that R-hat has something to compare. */
  private static List<ParameterPoint> starts(SamplerStart opening, int count) {
    return opening.points().stream()
        .sorted(Comparator.comparingDouble(point -> -point.logWeight(opening.mixture())))
        .limit(count)
        .toList();
  }

  private static final class Sweeps {
    private final Posterior posterior;
    private final double noise;
    private final MixtureMove mixtureMove;
    private final AdaptiveWalk[] walks;
    private final double[] surpluses;
    private final AcceptanceRate vertical = new AcceptanceRate();
    private final AcceptanceRate sample = new AcceptanceRate();
    private int made;

    Sweeps(Posterior posterior, SamplerStart opening, int count) {
      this.posterior = posterior;
      noise = opening.noise();
      mixtureMove = new MixtureMove(posterior);
      surpluses = new double[count];
      walks = new AdaptiveWalk[count];
      Arrays.setAll(
          walks,
          c ->
              AdaptiveWalk.starting(
                  c % 2 == 0 ? AdaptiveWalk.Kind.COVARIANCE : AdaptiveWalk.Kind.ROBUST,
                  opening.mixture()));
    }

    List<ParameterPoint> next(List<ParameterPoint> chains, StudentMixture mixture) {
      return switch (made++ % CYCLE) {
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
        surpluses[c] += chance - target;
      }
      if (made <= RACES * CYCLE) {
        replaceWorstWalk();
      }
      return next;
    }

    /** The paper copies the state as well, which would hide a disagreement from R-hat. */
    private void replaceWorstWalk() {
      List<Integer> ranked =
          IntStream.range(0, walks.length)
              .boxed()
              .sorted(Comparator.comparingDouble(c -> Math.abs(surpluses[c])))
              .toList();
      int worst = ranked.get(walks.length - 1);
      walks[worst] = walks[ranked.get(0)];
      surpluses[worst] = surpluses[ranked.get(0)];
    }

    /** Martino et al.'s Table 2. Candidates do not depend on the chains, so they form one batch. */
    private List<ParameterPoint> sampleMetropolisHastings(
        List<ParameterPoint> chains, StudentMixture mixture) {
      List<ParameterPoint> next = new ArrayList<>(chains);
      double[] unfitness = next.stream().mapToDouble(point -> -point.logWeight(mixture)).toArray();
      for (ParameterPoint candidate : posterior.sample(mixture, chains.size())) {
        double own = -candidate.logWeight(mixture);
        double[] shares = unfitness.clone();
        double logTotal = Weights.normaliseLogs(shares, shares.length);
        int replaced = StudentMixture.pick(shares, posterior.random);
        double least = Math.min(own, Arrays.stream(unfitness).min().orElseThrow());
        double excess = PortableMath.exp(own - logTotal) - PortableMath.exp(least - logTotal);
        if (sample.decide(1 / (1 + excess), posterior.random)) {
          next.set(replaced, candidate);
          unfitness[replaced] = own;
        }
      }
      return next;
    }
  }
}
