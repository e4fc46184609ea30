package io.vrpmon.internal.model.inference.estimation.mode;

import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/**
 * The gradient and curvature of the log posterior at one point. The history is cut into spans of
 * consecutive sessions, and the outer product of the spans' scores stands in for the Hessian
 * (Berndt, Hall, Hall and Hausman, 1974), which costs two likelihoods for each parameter. The
 * finite differences are about a posterior standard deviation long, so that a particle filter's
 * noise does not swamp them.
 *
 * @param axes the principal directions, each about one posterior standard deviation long
 * @param bestProbe the point with the highest posterior among those that were tried
 */
record LocalShape(List<Axis> axes, ParameterPoint bestProbe) {
  private static final double PROBE_SDS = 1.5;

  /** With no noise to rise above, a long difference only mistakes skewness for a slope. */
  private static final double NOISELESS_PROBE_SDS = 0.25;

  /** A spread between seeds below this is rounding. */
  private static final double MAX_NOISELESS = 1e-9;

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

  /**
   * A point that the search has reached.
   *
   * @param logPosterior its mean over several seeds of the filter
   * @param noise its standard deviation between those seeds
   */
  record Iterate(double[] position, double logPosterior, double noise) {}

  /** Measures the shape along the given directions. The axes found at a nearby point serve best. */
  static LocalShape at(Posterior posterior, Iterate centre, List<double[]> directions, long seed) {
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
    double[] curvatures = new double[lengths.length];
    for (int j = 0; j < lengths.length; j++) {
      double up = points.get(2 * j).logPosterior();
      double down = points.get(2 * j + 1).logPosterior();
      double[] spanDifferences =
          Vectors.centred(Vectors.plus(scores.get(2 * j), -1, scores.get(2 * j + 1)));
      double h = lengths[j];
      curvatures[j] = (2 * centre.logPosterior() - up - down) / (h * h);
      probed.add(
          Double.isFinite(up + down)
              ? new Axis(
                  directions.get(j), (up - down) / (2 * h), Vectors.times(0.5 / h, spanDifferences))
              : new Axis(directions.get(j), 0, new double[spanDifferences.length]));
    }
    double[][] information = information(posterior.space, centre.position(), probed, curvatures);
    return new LocalShape(
        principal(probed, information), Collections.max(points, ParameterPoint.BY_POSTERIOR));
  }

  /** The Newton step, as one axis. */
  Axis newtonStep() {
    return combine(axes, axes.stream().mapToDouble(Axis::slope).toArray());
  }

  /**
   * The move in the parameters that best explains these changes in the spans' log-likelihoods, by
   * least squares along each axis.
   */
  double[] moveExplaining(double[] changes) {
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

  /**
   * The length of a finite difference: enough to rise above the noise, if the prior's spread and
   * the model's limits allow.
   */
  private static double probeLength(ParameterSpace space, Iterate centre, double[] direction) {
    double sds = centre.noise() < MAX_NOISELESS ? NOISELESS_PROBE_SDS : PROBE_SDS;
    double length = sds * Math.min(Math.max(1, centre.noise()), space.longestMultiple(direction));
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
   * The information matrix along the axes. Where the model is misspecified the outer product
   * misstates the curvature, so each axis is rescaled half way, in logarithms, to the curvature
   * that was measured along it.
   */
  private static double[][] information(
      ParameterSpace space, double[] position, List<Axis> axes, double[] curvatures) {
    List<double[]> inPriorSds =
        axes.stream().map(axis -> space.inPriorSds(position, axis.direction())).toList();
    double[][] information = new double[curvatures.length][curvatures.length];
    double[] scales = new double[curvatures.length];
    for (int j = 0; j < curvatures.length; j++) {
      for (int k = j; k >= 0; k--) {
        double product =
            Vectors.dot(axes.get(j).spanSlopes(), axes.get(k).spanSlopes())
                + Vectors.dot(inPriorSds.get(j), inPriorSds.get(k));
        if (k == j) {
          // A probe that met impossible values has no slopes. An information of 16 shortens its
          // axis to a quarter for the next try.
          boolean hitImpossible = !Double.isFinite(curvatures[j]);
          product = hitImpossible ? Math.max(16, product) : product;
          scales[j] =
              hitImpossible
                  ? 1
                  : Math.sqrt(Math.sqrt(Math.max(0.25, Math.min(curvatures[j] / product, 1e4))));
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
