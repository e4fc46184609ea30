package io.vrpmon.internal.model.inference.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The expectation step's product: smoothed paths, over which the complete-data log posterior is
 * averaged, with its slopes at one position on the unconstrained scale.
 */
final class PathScores {
  private static final double DIFFERENCE = 1e-6;

  /** Sessions over which neighbouring scores are taken to be correlated. */
  private static final int BANDWIDTH = 10;

  private final ParameterSpace space;
  private final double[] position;

  /** By path, session and parameter. */
  private final double[][][] scores;

  PathScores(ParameterSpace space, double[] position, double[][][] scores) {
    this.space = space;
    this.position = position;
    this.scores = scores;
  }

  /**
   * Differences the densities in each parameter.
   *
   * @param densities by path and session; null at a position where no model exists
   */
  static PathScores at(
      ParameterSpace space,
      double[] position,
      Function<double[], double @Nullable [][]> densities) {
    double[][] base = Objects.requireNonNull(densities.apply(position));
    double[][][] scores = new double[base.length][base[0].length][position.length];
    double[] strides = space.strides();
    for (int i = 0; i < position.length; i++) {
      double step = DIFFERENCE * strides[i];
      double[][] moved = densities.apply(shifted(position, i, step));
      if (moved == null) {
        step = -step;
        moved = Objects.requireNonNullElse(densities.apply(shifted(position, i, step)), base);
      }
      for (int p = 0; p < base.length; p++) {
        for (int t = 0; t < base[p].length; t++) {
          scores[p][t][i] = (moved[p][t] - base[p][t]) / step;
        }
      }
    }
    return new PathScores(space, position, scores);
  }

  /**
   * Of the objective; by Fisher's identity also of the log posterior, if the paths were drawn here.
   */
  double[] gradient() {
    double[] gradient = Vectors.times(scores[0].length, Vectors.mean(List.of(expected())));
    for (int i = 0; i < gradient.length; i++) {
      double step = DIFFERENCE * space.coordinate(i).stride();
      gradient[i] +=
          (space.logDensity(shifted(position, i, step)) - space.logDensity(position)) / step;
    }
    return gradient;
  }

  /**
   * The information that the paths and data would hold if the paths were seen: a lower triangle.
   */
  double[][] completeInformation() {
    double[][] information = priorInformation();
    for (double[][] path : scores) {
      for (double[] score : path) {
        Covariance.addOuter(information, 1.0 / scores.length, score);
      }
    }
    return information;
  }

  /**
   * The information in the data alone: the long-run variance of the sessions' expected scores, from
   * overlapping sums as in Newey and West (1987). Monte Carlo noise in the scores would pass for
   * information, so they should be averaged over many runs of the smoother.
   */
  double[][] observedInformation() {
    double[][] information = priorInformation();
    List<double[]> sessions = List.of(expected());
    double[] centre = Vectors.mean(sessions);
    for (int t = 0; t + BANDWIDTH <= sessions.size(); t++) {
      double[] window = Vectors.plus(Vectors.mean(sessions.subList(t, t + BANDWIDTH)), -1, centre);
      Covariance.addOuter(information, BANDWIDTH, window);
    }
    return information;
  }

  /** The mean over paths, by session and parameter. */
  double[][] expected() {
    return IntStream.range(0, scores[0].length)
        .mapToObj(t -> Vectors.mean(Arrays.stream(scores).map(path -> path[t]).toList()))
        .toArray(double[][]::new);
  }

  /** That of a normal law with the prior's spread. */
  private double[][] priorInformation() {
    double[][] information = new double[position.length][position.length];
    double[][] slopes = plainSlopes();
    for (int i = 0; i < position.length; i++) {
      double spread = (space.coordinate(i).quantile(0.84) - space.coordinate(i).quantile(0.16)) / 2;
      Covariance.addOuter(information, 1 / (spread * spread), slopes[i]);
    }
    return information;
  }

  /** The slope of each parameter's own coordinate in each entry of the position. */
  double[][] plainSlopes() {
    double[] here = space.plain(position);
    double[][] slopes = new double[position.length][position.length];
    for (int j = 0; j < position.length; j++) {
      double[] moved = space.plain(shifted(position, j, DIFFERENCE));
      for (int i = 0; i < position.length; i++) {
        slopes[i][j] = (moved[i] - here[i]) / DIFFERENCE;
      }
    }
    return slopes;
  }

  private static double[] shifted(double[] position, int i, double step) {
    double[] shifted = position.clone();
    shifted[i] += step;
    return shifted;
  }
}
