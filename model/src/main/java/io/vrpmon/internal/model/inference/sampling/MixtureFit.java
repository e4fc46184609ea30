package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.sampling.StudentMixture.Component;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits a mixture to correlated draws by EM, with the number of components chosen by AIC. */
public final class MixtureFit {
  private static final int MAX_COMPONENTS = 4;
  private static final int MAX_DRAWS = 1000;
  private static final int ITERATIONS = 12;

  private final List<double[]> draws;
  private final double effectiveSize;
  private final int dimension;

  private MixtureFit(List<double[]> draws, double effectiveSize) {
    this.draws = draws;
    this.effectiveSize = effectiveSize;
    dimension = draws.get(0).length;
  }

  /**
   * Fits a mixture to the draws.
   *
   * @param effectiveSize how many independent draws these are worth
   * @param previous the last fit. The covariance is shrunk towards it as if it were two draws for
   *     each dimension, which matters when the draws are few
   */
  public static StudentMixture of(
      List<double[]> draws, double effectiveSize, StudentMixture previous, RandomStream random) {
    List<double[]> thinned = ChainStatistics.thin(draws, MAX_DRAWS);
    return new MixtureFit(thinned, Math.max(1, Math.min(effectiveSize, thinned.size())))
        .best(previous, random);
  }

  private StudentMixture best(StudentMixture previous, RandomStream random) {
    double[] all = new double[draws.size()];
    Arrays.fill(all, 1);
    Component single = component(all, previous.spread(), 2.0 * dimension);
    StudentMixture best = new StudentMixture(List.of(single));
    double bestScore = logLikelihood(best);
    double parametersPerComponent = (dimension + 1) * (dimension + 2) / 2.0;
    for (int count = 2;
        count <= MAX_COMPONENTS && effectiveSize > count * parametersPerComponent;
        count++) {
      StudentMixture candidate = expectationMaximisation(count, single.scale(), random);
      double score = logLikelihood(candidate) - (count - 1) * parametersPerComponent;
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  private StudentMixture expectationMaximisation(
      int count, Covariance overall, RandomStream random) {
    StudentMixture mixture =
        new StudentMixture(
            Stream.generate(
                    () ->
                        new Component(1.0 / count, draws.get(random.below(draws.size())), overall))
                .limit(count)
                .toList());
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      List<double[]> shares = draws.stream().map(mixture::responsibilities).toList();
      mixture =
          new StudentMixture(
              IntStream.range(0, count)
                  .mapToObj(k -> shares.stream().mapToDouble(share -> share[k]).toArray())
                  .filter(weights -> Vectors.sum(weights) > 0)
                  .map(weights -> component(weights, overall, dimension))
                  .toList());
    }
    return mixture;
  }

  /**
   * The M step for one component: the draws' weighted mean and covariance, the latter shrunk
   * towards a target that counts as {@code targetDraws} draws.
   */
  private Component component(double[] weights, Covariance shrinkageTarget, double targetDraws) {
    double total = Vectors.sum(weights);
    double[] mean = new double[dimension];
    for (int i = 0; i < weights.length; i++) {
      mean = Vectors.plus(mean, weights[i] / total, draws.get(i));
    }
    double weight = total / weights.length;
    double sampleShare = weight * effectiveSize / (weight * effectiveSize + targetDraws);
    double[][] scale = shrinkageTarget.times(1 - sampleShare);
    for (int i = 0; i < weights.length; i++) {
      Covariance.addOuter(
          scale, sampleShare * weights[i] / total, Vectors.plus(draws.get(i), -1, mean));
    }
    return new Component(weight, mean, new Covariance(scale));
  }

  private double logLikelihood(StudentMixture mixture) {
    return effectiveSize * Vectors.mean(draws.stream().mapToDouble(mixture::logDensity).toArray());
  }
}
