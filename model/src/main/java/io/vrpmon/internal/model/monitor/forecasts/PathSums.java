package io.vrpmon.internal.model.monitor.forecasts;

import java.util.List;
import java.util.function.Function;

/** What weighted paths have added up at one horizon. Variances are annualised means over it. */
record PathSums(
    double[] weights,
    byte[] replicates,
    double[] logReturn,
    double[] swapVariance,
    double[] quadraticVariation,
    double[] realizedVariance) {

  /** A weighted mean, and its standard error. */
  record Mean(double value, double error) {}

  /** From groups that have all gone so many sessions. */
  static PathSums of(List<PathGroup> groups, int sessions) {
    double[] replicateOf = joined(groups, paths -> paths.replicate, 1);
    byte[] replicates = new byte[replicateOf.length];
    for (int i = 0; i < replicates.length; i++) {
      replicates[i] = (byte) replicateOf[i];
    }
    return new PathSums(
        joined(groups, paths -> paths.weight, 1),
        replicates,
        joined(groups, paths -> paths.logReturn, 1),
        joined(groups, paths -> paths.squaredReturns, sessions),
        joined(groups, paths -> paths.quadraticVariation, sessions),
        joined(groups, paths -> paths.realizedVariance, sessions));
  }

  static double[] joined(List<PathGroup> groups, Function<PathRows, double[]> row, int divisor) {
    double[] all = new double[groups.stream().mapToInt(PathGroup::size).sum()];
    int at = 0;
    for (PathGroup group : groups) {
      System.arraycopy(row.apply(group.paths()), 0, all, at, group.size());
      at += group.size();
    }
    for (int i = 0; divisor != 1 && i < all.length; i++) {
      all[i] /= divisor;
    }
    return all;
  }

  /** The distribution of one of the rows. */
  Draws draws(double[] row) {
    return Draws.ofFinite(row, weights, replicates);
  }

  /** The error is that of independent paths about the exact mean, so it errs on the large side. */
  Mean meanQuadraticVariation(double exact) {
    double sum = 0;
    double squares = 0;
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      double gap = weights[i] * (quadraticVariation[i] - exact);
      sum += gap;
      squares += gap * gap;
      total += weights[i];
    }
    return new Mean(exact + sum / total, Math.sqrt(squares) / total);
  }
}
