package io.vrpmon.internal.model.inference.estimation.em;

import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The scores of smoothed paths: the gradient of each session's complete-data log density, on each
 * path, at one position on the unconstrained scale. They give EM its gradient and its information
 * matrices.
 */
final class PathScores {
  private static final double FINITE_DIFFERENCE = 1e-6;

  /** Scores are taken to be correlated over this many sessions. */
  private static final int BANDWIDTH = 10;

  private final ParameterSpace space;
  private final double[] position;

  /** The scores, indexed by path, session and parameter. */
  private final double[][][] scores;

  PathScores(ParameterSpace space, double[] position, double[][][] scores) {
    this.space = space;
    this.position = position;
    this.scores = scores;
  }

  /**
   * Takes the scores by a finite difference in each parameter.
   *
   * @param densities gives the log densities by path and session, or null at a position where no
   *     model exists
   */
  static PathScores at(
      ParameterSpace space,
      double[] position,
      Function<double[], double @Nullable [][]> densities) {
    double[][] base = Objects.requireNonNull(densities.apply(position));
    double[][][] scores = new double[base.length][base[0].length][position.length];
    double[] maxSteps = space.maxSteps();
    for (int i = 0; i < position.length; i++) {
      double step = FINITE_DIFFERENCE * maxSteps[i];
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
   * The gradient of the EM objective. If the paths were drawn at this position, Fisher's identity
   * makes it the gradient of the log posterior too.
   */
  double[] gradient() {
    double[] gradient = Vectors.times(scores[0].length, Vectors.mean(List.of(expected())));
    for (int i = 0; i < gradient.length; i++) {
      double step = FINITE_DIFFERENCE * space.coordinate(i).maxStep();
      gradient[i] +=
          (space.logDensity(shifted(position, i, step)) - space.logDensity(position)) / step;
    }
    return gradient;
  }

  /** The lower triangle of the information that there would be if the paths were observed too. */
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

  /** The scores' mean over the paths, by session and parameter. */
  double[][] expected() {
    return IntStream.range(0, scores[0].length)
        .mapToObj(t -> Vectors.mean(Arrays.stream(scores).map(path -> path[t]).toList()))
        .toArray(double[][]::new);
  }

  /** The information of a normal law that has the prior's spread. */
  private double[][] priorInformation() {
    double[][] information = new double[position.length][position.length];
    double[][] slopes = unshearedJacobian();
    for (int i = 0; i < position.length; i++) {
      double spread = (space.coordinate(i).quantile(0.84) - space.coordinate(i).quantile(0.16)) / 2;
      Covariance.addOuter(information, 1 / (spread * spread), slopes[i]);
    }
    return information;
  }

  /**
   * The derivative of each parameter's own coordinate (rows) in each entry of the position
   * (columns).
   */
  double[][] unshearedJacobian() {
    double[] here = space.unsheared(position);
    double[][] slopes = new double[position.length][position.length];
    for (int j = 0; j < position.length; j++) {
      double[] moved = space.unsheared(shifted(position, j, FINITE_DIFFERENCE));
      for (int i = 0; i < position.length; i++) {
        slopes[i][j] = (moved[i] - here[i]) / FINITE_DIFFERENCE;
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
