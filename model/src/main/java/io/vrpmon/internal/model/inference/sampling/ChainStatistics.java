package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Convergence diagnostics after Vehtari et al. (2021). Each takes the draws of one quantity, as one
 * row for each chain.
 */
public final class ChainStatistics {
  private static final int MIN_LENGTH = 4;

  private ChainStatistics() {}

  /** Rank-normalised split R-hat, the worse of location and scale; infinite if nothing moved. */
  public static double rHat(double[][] chains) {
    if (chains[0].length < MIN_LENGTH) {
      return Double.POSITIVE_INFINITY;
    }
    double[] sorted = sorted(chains);
    double median = Quantiles.orderStatistic(sorted, 50);
    double[][] folded =
        Arrays.stream(chains)
            .map(c -> Arrays.stream(c).map(x -> Math.abs(x - median)).toArray())
            .toArray(double[][]::new);
    return Math.max(
        plainRHat(normalScores(halves(chains))), plainRHat(normalScores(halves(folded))));
  }

  /** The bulk effective sample size, by Geyer's initial monotone sequence; 0 if nothing moved. */
  public static double effectiveSize(double[][] chains) {
    if (chains[0].length < MIN_LENGTH) {
      return 0;
    }
    double[][] scores = normalScores(halves(chains));
    double within = withinVariance(scores);
    double total = totalVariance(scores);
    if (!(within > 1e-12)) {
      return 0;
    }
    double[][] centred = Arrays.stream(scores).map(Vectors::centred).toArray(double[][]::new);
    int length = scores[0].length;
    double autocorrelationTime = -1;
    double pair = Double.POSITIVE_INFINITY;
    for (int lag = 0; lag + 1 < length; lag += 2) {
      double covariances = autocovariance(centred, lag) + autocovariance(centred, lag + 1);
      pair = Math.min(pair, 2 - (2 * within - covariances) / total);
      if (pair <= 0) {
        break;
      }
      autocorrelationTime += 2 * pair;
    }
    return scores.length * length / Math.max(1, autocorrelationTime);
  }

  /** At most {@code limit} of the draws, evenly spaced. */
  public static <T> List<T> thin(List<T> draws, int limit) {
    int count = Math.min(limit, draws.size());
    return IntStream.range(0, count)
        .mapToObj(i -> draws.get((int) ((long) i * draws.size() / count)))
        .toList();
  }

  private static double plainRHat(double[][] chains) {
    double within = withinVariance(chains);
    return within > 1e-12 ? Math.sqrt(totalVariance(chains) / within) : Double.POSITIVE_INFINITY;
  }

  private static double withinVariance(double[][] chains) {
    return Vectors.mean(Arrays.stream(chains).mapToDouble(Vectors::variance).toArray());
  }

  private static double totalVariance(double[][] chains) {
    double between = Vectors.variance(Arrays.stream(chains).mapToDouble(Vectors::mean).toArray());
    return withinVariance(chains) * (1 - 1.0 / chains[0].length) + between;
  }

  private static double autocovariance(double[][] centred, int lag) {
    double sum = 0;
    for (double[] chain : centred) {
      for (int i = lag; i < chain.length; i++) {
        sum += chain[i] * chain[i - lag];
      }
    }
    return sum / centred.length / (centred[0].length - 1);
  }

  private static double[][] halves(double[][] chains) {
    int half = chains[0].length / 2;
    return Arrays.stream(chains)
        .flatMap(
            c ->
                Stream.of(Arrays.copyOf(c, half), Arrays.copyOfRange(c, c.length - half, c.length)))
        .toArray(double[][]::new);
  }

  /**
   * Replaces each draw by the normal quantile of its rank. Ties, which every rejected proposal
   * makes, share their mean rank.
   */
  private static double[][] normalScores(double[][] chains) {
    double[] sorted = sorted(chains);
    DoubleUnaryOperator score =
        x -> {
          double rank = (countBelow(sorted, x) + countBelow(sorted, Math.nextUp(x)) + 1) / 2.0;
          return StandardNormal.quantile((rank - 0.375) / (sorted.length + 0.25));
        };
    return Arrays.stream(chains)
        .map(c -> Arrays.stream(c).map(score).toArray())
        .toArray(double[][]::new);
  }

  private static int countBelow(double[] sorted, double x) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static double[] sorted(double[][] chains) {
    return Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
  }
}
