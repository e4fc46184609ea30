package io.vrpmon.internal.model.inference.estimation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/**
 * The slope and curvature of the log posterior at one point. After Berndt, Hall, Hall and Hausman
 * (1974), the outer product of the scores of runs of sessions stands in for the Hessian, at two
 * likelihoods a parameter. Differences span posterior standard deviations, which keeps a particle
 * filter's noise out of them.
 *
 * @param axes principal directions, each about one posterior standard deviation long
 * @param bestProbe the highest of the points that were tried
 */
record LocalShape(List<Axis> axes, ParameterPoint bestProbe) {
  /**
   * A direction, with the slopes along it.
   *
   * @param slope of the log posterior, per unit of the direction
   * @param spanSlopes of each span's log-likelihood, less their mean
   */
  record Axis(double[] direction, double slope, double[] spanSlopes) {
    Axis plus(double weight, Axis other) {
      return new Axis(
          Vectors.plus(direction, weight, other.direction),
          slope + weight * other.slope,
          Vectors.plus(spanSlopes, weight, other.spanSlopes));
    }
  }

  /** A position with its log posterior averaged over seeds, and the noise of one. */
  record Centre(double[] position, double height, double noise) {}

  /** Probes along the directions, which are best the axes of a point nearby. */
  static LocalShape at(Posterior posterior, Centre centre, List<double[]> directions, long seed) {
    double[] lengths =
        directions.stream().mapToDouble(d -> probeLength(posterior.space, centre, d)).toArray();
    List<double[]> positions = new ArrayList<>();
    for (int j = 0; j < lengths.length; j++) {
      positions.add(Vectors.plus(centre.position(), lengths[j], directions.get(j)));
      positions.add(Vectors.plus(centre.position(), -lengths[j], directions.get(j)));
    }
    List<double[]> scores = posterior.spanScores(positions, seed);
    List<ParameterPoint> points =
        IntStream.range(0, scores.size())
            .mapToObj(i -> posterior.point(positions.get(i), scores.get(i)))
            .toList();
    List<Axis> probed = new ArrayList<>();
    double[] bends = new double[lengths.length];
    for (int j = 0; j < lengths.length; j++) {
      double up = points.get(2 * j).logPosterior();
      double down = points.get(2 * j + 1).logPosterior();
      double[] rises = Vectors.centred(Vectors.plus(scores.get(2 * j), -1, scores.get(2 * j + 1)));
      double h = lengths[j];
      bends[j] = (2 * centre.height() - up - down) / (h * h);
      probed.add(
          Double.isFinite(up + down)
              ? new Axis(directions.get(j), (up - down) / (2 * h), Vectors.times(0.5 / h, rises))
              : new Axis(directions.get(j), 0, new double[rises.length]));
    }
    double[][] information = information(posterior.space, centre.position(), probed, bends);
    return new LocalShape(
        principal(probed, information), Collections.max(points, ParameterPoint.BY_HEIGHT));
  }

  /** The Newton step, as one axis. */
  Axis newtonStep() {
    return combine(axes, axes.stream().mapToDouble(Axis::slope).toArray());
  }

  /** The move that would explain these changes in the spans' log-likelihoods. */
  double[] explain(double[] changes) {
    double[] weights =
        axes.stream()
            .map(Axis::spanSlopes)
            .mapToDouble(s -> Vectors.dot(s, changes) / Math.max(1, Vectors.dot(s, s)))
            .toArray();
    return combine(axes, weights).direction();
  }

  List<double[]> directions() {
    return axes.stream().map(Axis::direction).toList();
  }

  /** Long enough to rise above the noise, if the prior's spread and the model's limits allow. */
  private static double probeLength(ParameterSpace space, Centre centre, double[] direction) {
    double length = 1.5 * Math.min(Math.max(1, centre.noise()), space.longestMultiple(direction));
    for (int halvings = 0; halvings < 8; halvings++) {
      if (space.isPossible(Vectors.plus(centre.position(), length, direction))
          && space.isPossible(Vectors.plus(centre.position(), -length, direction))) {
        break;
      }
      length /= 2;
    }
    return length;
  }

  /**
   * Where the model is wrong the outer product misstates the curvature, so each axis is rescaled
   * half way (in logarithms) to the bend that was measured along it.
   */
  private static double[][] information(
      ParameterSpace space, double[] position, List<Axis> axes, double[] bends) {
    List<double[]> priorRoots =
        axes.stream().map(axis -> space.inPriorSds(position, axis.direction())).toList();
    double[][] information = new double[bends.length][bends.length];
    double[] scales = new double[bends.length];
    for (int j = 0; j < bends.length; j++) {
      for (int k = j; k >= 0; k--) {
        double product =
            Vectors.dot(axes.get(j).spanSlopes(), axes.get(k).spanSlopes())
                + Vectors.dot(priorRoots.get(j), priorRoots.get(k));
        if (k == j) {
          // A probe that fell off a cliff has no slopes; its axis is quartered for the next try.
          boolean cliff = !Double.isFinite(bends[j]);
          product = cliff ? Math.max(16, product) : product;
          scales[j] =
              cliff ? 1 : Math.sqrt(Math.sqrt(Math.max(0.25, Math.min(bends[j] / product, 1e4))));
        }
        information[j][k] = product * scales[j] * scales[k];
        information[k][j] = information[j][k];
      }
    }
    return information;
  }

  private static List<Axis> principal(List<Axis> probed, double[][] information) {
    EigenDecompositionSymmetric eigen =
        new EigenDecompositionSymmetric(new Array2DRowRealMatrix(information));
    List<Axis> axes = new ArrayList<>();
    for (int k = 0; k < information.length; k++) {
      // An axis grows at most tenfold at a time.
      double length = 1 / Math.sqrt(Math.max(0.01, eigen.getEigenvalue(k)));
      axes.add(combine(probed, Vectors.times(length, eigen.getEigenvector(k).toArray())));
    }
    return axes;
  }

  private static Axis combine(List<Axis> axes, double[] weights) {
    Axis sum = new Axis(new double[weights.length], 0, new double[axes.get(0).spanSlopes().length]);
    for (int j = 0; j < weights.length; j++) {
      sum = sum.plus(weights[j], axes.get(j));
    }
    return sum;
  }
}
