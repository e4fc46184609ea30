package io.vrpmon.internal.model.inference.estimation.population;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.estimation.mode.ModeSearch;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.MixtureFit;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where a sampler begins.
 *
 * @param mixture a first approximation to the posterior
 * @param points draws from the mixture, with their likelihoods
 * @param noise the standard deviation of the log-likelihood
 * @param isWarm whether the mixture comes from an earlier fit that still suits the data
 */
public record SamplerStart(
    StudentMixture mixture, List<ParameterPoint> points, double noise, boolean isWarm) {
  /** An earlier fit is of no use if log weights vary by this much more than the noise explains. */
  private static final double MAX_WARM_LOG_WEIGHT_SPREAD = 5;

  /** Fewer draws than this give a poorer covariance than the curvature at the mode does. */
  private static final int DRAWS_PER_DIMENSION = 20;

  /** Starts from the earlier draws if they suit the data, or else from a search for the mode. */
  public static SamplerStart find(
      Posterior posterior, List<Map<String, Double>> earlier, int count) {
    double[] start = posterior.space.position(Map.of());
    Optional<StudentMixture> earlierFit = earlierFit(posterior, earlier);
    if (earlierFit.isPresent()) {
      SamplerStart warm = at(posterior, earlierFit.get(), count, true);
      if (warm.logWeightSpread() <= MAX_WARM_LOG_WEIGHT_SPREAD + warm.noise()) {
        boolean isRough = earlier.size() < DRAWS_PER_DIMENSION * posterior.space.dimension();
        return isRough ? warm.orReshaped(posterior) : warm;
      }
      start = warm.mixture().mean();
    }
    ModeSearch.PosteriorMode found = new ModeSearch(posterior).from(start);
    return at(posterior, StudentMixture.around(found.position(), found.spread()), count, false);
  }

  /**
   * A mixture fitted to the earlier draws; empty unless there are enough, and they vary in every
   * parameter.
   */
  public static Optional<StudentMixture> earlierFit(
      Posterior posterior, List<Map<String, Double>> earlier) {
    List<double[]> draws = earlier.stream().map(posterior.space::position).toList();
    return canFitCovariance(draws, posterior.space.dimension())
        ? Optional.of(fitted(draws, posterior.random))
        : Optional.empty();
  }

  private static SamplerStart at(
      Posterior posterior, StudentMixture mixture, int count, boolean isWarm) {
    double noise = posterior.tuneParticles(mixture.mean());
    return new SamplerStart(mixture, posterior.sample(mixture, count), noise, isWarm);
  }

  /** This start, or the shape at the mode nearby if that suits the posterior better. */
  private SamplerStart orReshaped(Posterior posterior) {
    ModeSearch.PosteriorMode found =
        new ModeSearch(posterior).near(mixture.mean(), mixture.spread());
    StudentMixture shape = StudentMixture.around(found.position(), found.spread());
    SamplerStart other =
        new SamplerStart(shape, posterior.sample(shape, points.size()), noise, true);
    return other.meanLogWeight() > meanLogWeight() ? other : this;
  }

  /** The log evidence, less the divergence of the mixture from the posterior. */
  private double meanLogWeight() {
    return Vectors.mean(points.stream().mapToDouble(p -> p.logWeight(mixture)).toArray());
  }

  private static boolean canFitCovariance(List<double[]> draws, int dimension) {
    return draws.size() > 2 * dimension
        && IntStream.range(0, dimension)
            .allMatch(i -> draws.stream().anyMatch(d -> d[i] != draws.get(0)[i]));
  }

  private static StudentMixture fitted(List<double[]> draws, RandomStream random) {
    double[] mean = Vectors.mean(draws);
    double[][] scatter = new double[mean.length][mean.length];
    draws.forEach(
        draw -> Covariance.addOuter(scatter, 1.0 / draws.size(), Vectors.plus(draw, -1, mean)));
    StudentMixture plain = StudentMixture.around(mean, new Covariance(scatter));
    return MixtureFit.of(draws, draws.size() / 2.0, plain, random);
  }

  /**
   * The log weights' standard deviation, judged from their upper half, which impossible draws do
   * not touch.
   */
  private double logWeightSpread() {
    double[] sorted = points.stream().mapToDouble(p -> p.logWeight(mixture)).sorted().toArray();
    return Quantiles.orderStatistic(sorted, 84) - Quantiles.orderStatistic(sorted, 50);
  }

  public SamplerStart withPoints(List<ParameterPoint> chosen) {
    return new SamplerStart(mixture, chosen, noise, isWarm);
  }
}
