package io.vrpmon.internal.model.inference.estimation.smc;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.estimation.population.MixtureMove;
import io.vrpmon.internal.model.inference.estimation.population.ParallelChains;
import io.vrpmon.internal.model.inference.estimation.population.SamplerStart;
import io.vrpmon.internal.model.inference.estimation.population.SamplingPhase;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.Density;
import io.vrpmon.internal.model.inference.sampling.MixtureFit;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The density-tempered SMC sampler (Fulop and Li, 2015, section 3.2), which also gives the marginal
 * likelihood. It bridges from a reference density to the posterior in steps that each halve the
 * effective sample size. The reference is the prior, as in the paper, or by default a mixture
 * fitted to the posterior, which leaves far fewer steps. Every state that a move visits is kept as
 * a particle (Dau and Chopin, 2022).
 */
public record TemperedSmc(SamplerSettings settings, LikelihoodEngine engine) implements Estimator {
  private static final int CHAINS = 32;
  private static final int CHAINS_FROM_PRIOR = 128;
  private static final int ERROR_BATCHES = 8;
  private static final int PRIOR_DRAWS = 4000;
  private static final double BURN_IN = 0.1;

  @Override
  public Result estimate(Task task, Job job) {
    Posterior posterior = new Posterior(task, settings, engine, job);
    int chains = settings.chainsOr(settings.fromPrior() ? CHAINS_FROM_PRIOR : CHAINS);
    int chainLength = 6 + posterior.space.dimension() / 2;
    SamplerStart start =
        settings.fromPrior()
            ? atPrior(posterior, chains * chainLength)
            : SamplerStart.find(posterior, settings.earlierDraws(), chains * chainLength);
    Bridge bridge =
        new Bridge(posterior, start, settings.fromPrior() ? posterior.space : start.mixture());
    List<ParameterPoint> survivors = bridge.advance(start.points(), chains);
    while (bridge.temperature < 1) {
      survivors = bridge.advance(bridge.move(survivors, chainLength), chains);
    }
    ParallelChains kept =
        SamplingPhase.run(
            posterior,
            new SamplerStart(bridge.mixture, survivors, bridge.noise, start.isWarm()),
            (points, mixture) ->
                bridge.move.sweep(points, mixture, ParameterPoint::logPosterior, bridge.noise),
            task.iterations(),
            settings.effectiveDraws(),
            BURN_IN);
    Map<String, Double> figures = new TreeMap<>();
    figures.put(Fit.ACCEPTANCE, bridge.move.acceptance.rate());
    figures.put(Fit.WARM, start.isWarm() ? 1.0 : 0.0);
    figures.put("tempering_steps", (double) bridge.steps);
    figures.put(Fit.EVIDENCE, bridge.logEvidence - logPossibleShare(posterior));
    figures.put(Fit.EVIDENCE_ERROR, Math.sqrt(bridge.evidenceVariance));
    return posterior.result(kept.traces(), figures);
  }

  private static SamplerStart atPrior(Posterior posterior, int count) {
    ParameterSpace space = posterior.space;
    double noise = posterior.tuneParticles(space.position(Map.of()));
    StudentMixture rough =
        StudentMixture.around(space.position(Map.of()), Covariance.ofSds(space.maxSteps()));
    return new SamplerStart(rough, posterior.sample(space, count), noise, false);
  }

  /**
   * The log of the share of the prior at which the model can be built. The prior is renormalised to
   * that part, which raises the marginal likelihood.
   */
  private static double logPossibleShare(Posterior posterior) {
    ParameterSpace space = posterior.space;
    long possible =
        Stream.generate(() -> space.draw(posterior.random))
            .limit(PRIOR_DRAWS)
            .filter(space::isPossible)
            .count();
    return PortableMath.log(Math.max(1, possible) / (double) PRIOR_DRAWS);
  }

  /** The densities reference^(1 - temperature) posterior^temperature, and their normalisers. */
  private static final class Bridge {
    private final Posterior posterior;
    private final Density reference;
    private final MixtureMove move;
    private final double noise;
    private StudentMixture mixture;
    private double temperature;
    private double logEvidence;
    private double evidenceVariance;
    private int steps;

    Bridge(Posterior posterior, SamplerStart start, Density reference) {
      this.posterior = posterior;
      this.reference = reference;
      move = new MixtureMove(posterior);
      noise = start.noise();
      List<double[]> positions = start.points().stream().map(ParameterPoint::position).toList();
      mixture =
          reference instanceof StudentMixture fitted
              ? fitted
              : MixtureFit.of(positions, positions.size(), start.mixture(), posterior.random);
    }

    /** Raises the temperature, and resamples the particles from which chains start next. */
    List<ParameterPoint> advance(List<ParameterPoint> particles, int chains) {
      double[] logRatios =
          particles.stream().mapToDouble(point -> point.logWeight(reference)).toArray();
      double increment = increment(logRatios);
      double[] weights = Vectors.times(increment, logRatios);
      logEvidence +=
          Weights.normaliseLogs(weights, weights.length) - PortableMath.log(weights.length);
      evidenceVariance += relativeVariance(weights);
      temperature = increment == 1 - temperature ? 1 : temperature + increment;
      steps++;
      int[] ancestors = new int[chains];
      SystematicResampler.resample(weights, weights.length, posterior.random.uniform(), ancestors);
      return Arrays.stream(ancestors).mapToObj(particles::get).toList();
    }

    List<ParameterPoint> move(List<ParameterPoint> starts, int chainLength) {
      if (posterior.isOutOfBudget()) {
        throw new InvalidInputException(
            "the limit on likelihoods was reached at temperature "
                + (float) temperature
                + ", short of the posterior; raise it");
      }
      ToDoubleFunction<ParameterPoint> logTarget =
          point -> point.logPosterior() - (1 - temperature) * point.logWeight(reference);
      ParallelChains chains = new ParallelChains(starts);
      while (chains.length() < chainLength) {
        chains.add(move.sweep(chains.current(), mixture, logTarget, temperature * noise));
      }
      mixture = chains.fitMixture(mixture, posterior.random);
      return chains.points();
    }

    /** The rise in temperature that leaves half of the possible particles effective. */
    private double increment(double[] logRatios) {
      long possible = Arrays.stream(logRatios).filter(Double::isFinite).count();
      if (possible == 0) {
        throw new InvalidInputException(
            "the data are impossible at every draw; check the priors and the inputs' units");
      }
      double high = 1 - temperature;
      if (effectiveSize(high, logRatios) >= possible / 2.0) {
        return high;
      }
      // Bisect the logarithm: the first rise from a vague prior can be tiny.
      double low = 1e-300;
      for (int i = 0; i < 24; i++) {
        double middle = Math.sqrt(low) * Math.sqrt(high);
        if (effectiveSize(middle, logRatios) >= possible / 2.0) {
          low = middle;
        } else {
          high = middle;
        }
      }
      return low;
    }

    private static double effectiveSize(double increment, double[] logRatios) {
      double[] weights = Vectors.times(increment, logRatios);
      Weights.normaliseLogs(weights, weights.length);
      return Weights.effectiveSize(weights, weights.length);
    }

    /**
     * The relative variance of the mean weight. It is taken by batch means, because neighbouring
     * particles share a chain or an ancestor.
     */
    private static double relativeVariance(double[] weights) {
      double[] batches = new double[ERROR_BATCHES];
      for (int i = 0; i < weights.length; i++) {
        batches[(int) ((long) i * ERROR_BATCHES / weights.length)] += weights[i];
      }
      return ERROR_BATCHES * Vectors.variance(batches);
    }
  }
}
