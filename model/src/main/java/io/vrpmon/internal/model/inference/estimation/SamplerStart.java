package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where a sampler begins.
 *
 * @param mixture a first picture of the posterior
 * @param points evaluated draws
 * @param noise the standard deviation of the log-likelihood
 * @param isWarm whether the picture comes from an earlier fit that still suits the data
 */
record SamplerStart(
    StudentMixture mixture, List<ParameterPoint> points, double noise, boolean isWarm) {
  /** An earlier fit is of no use if log weights vary by this much more than the noise explains. */
  private static final double MAX_WARM_MISFIT = 5;

  /** From earlier draws where they suit the data, or else from a search for the mode. */
  static SamplerStart find(Posterior posterior, List<Map<String, Double>> earlier, int count) {
    double[] start = posterior.space.position(Map.of());
    Optional<StudentMixture> picture = picture(posterior, earlier);
    if (picture.isPresent()) {
      SamplerStart warm = at(posterior, picture.get(), count, true);
      if (warm.misfit() <= MAX_WARM_MISFIT + warm.noise()) {
        return warm;
      }
      start = warm.mixture().mean();
    }
    ModeSearch.PosteriorMode summit = new ModeSearch(posterior).from(start);
    return at(posterior, StudentMixture.around(summit.position(), summit.spread()), count, false);
  }

  /** Empty unless there are enough earlier draws, and they vary in every parameter. */
  static Optional<StudentMixture> picture(Posterior posterior, List<Map<String, Double>> earlier) {
    List<double[]> draws = earlier.stream().map(posterior.space::position).toList();
    return canShape(draws, posterior.space.dimension())
        ? Optional.of(fitted(draws, posterior.random))
        : Optional.empty();
  }

  private static SamplerStart at(
      Posterior posterior, StudentMixture mixture, int count, boolean isWarm) {
    double noise = posterior.tuneParticles(mixture.mean());
    return new SamplerStart(mixture, posterior.sample(mixture, count), noise, isWarm);
  }

  private static boolean canShape(List<double[]> draws, int dimension) {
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

  /** The spread of the better half of the log weights, in a normal's standard deviations. */
  private double misfit() {
    double[] sorted = points.stream().mapToDouble(p -> p.logWeight(mixture)).sorted().toArray();
    return sorted[sorted.length * 84 / 100] - sorted[sorted.length / 2];
  }

  SamplerStart withPoints(List<ParameterPoint> chosen) {
    return new SamplerStart(mixture, chosen, noise, isWarm);
  }
}
