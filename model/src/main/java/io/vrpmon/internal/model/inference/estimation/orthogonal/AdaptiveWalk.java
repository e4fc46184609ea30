package io.vrpmon.internal.model.inference.estimation.orthogonal;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;

/**
 * One chain's adaptive random-walk proposal, in either of the two kinds that Dufays et al. (2022)
 * run against each other.
 *
 * @param mean the running mean of the chain's positions
 * @param shape the covariance of a step, before it is scaled by {@code stepSize}
 * @param steps how many steps the proposal has adapted to
 */
record AdaptiveWalk(Kind kind, double[] mean, Covariance shape, double stepSize, int steps) {
  enum Kind {
    /** Roberts and Rosenthal (2009): the shape follows the chain's running covariance. */
    COVARIANCE,
    /** Vihola (2012): the shape stretches or shrinks along each proposed step. */
    ROBUST
  }

  /** For a normal target, steps of this over the root of the dimension mix fastest. */
  private static final double OPTIMAL_SCALE = 2.38;

  static AdaptiveWalk starting(Kind kind, StudentMixture approximation) {
    double[] mean = approximation.mean();
    return new AdaptiveWalk(
        kind, mean, approximation.spread(), OPTIMAL_SCALE / Math.sqrt(mean.length), 0);
  }

  double[] propose(double[] position, RandomStream random) {
    return Vectors.plus(
        position, stepSize, shape.correlate(Vectors.normals(position.length, random)));
  }

  /**
   * The proposal after it has learned from one step.
   *
   * @param step the proposed position less the position it came from
   * @param excessAcceptance the step's probability of acceptance less the target rate
   * @param position where the chain is after the step
   */
  AdaptiveWalk adapted(double[] step, double excessAcceptance, double[] position) {
    int dimension = step.length;
    // The starting shape already approximates the posterior, so it counts as 20 steps a dimension.
    double age = steps + 20.0 * dimension;
    double gain = Math.min(0.9, dimension * PortableMath.pow(age, -2.0 / 3));
    if (kind == Kind.ROBUST) {
      double[] whitenedStep = shape.whiten(step);
      double[][] stretched = shape.times(1);
      Covariance.addOuter(
          stretched, gain * excessAcceptance / Vectors.dot(whitenedStep, whitenedStep), step);
      return new AdaptiveWalk(kind, mean, new Covariance(stretched), stepSize, steps + 1);
    }
    double[] offset = Vectors.plus(position, -1, mean);
    double[][] running = shape.times(1 - 1 / age);
    Covariance.addOuter(running, 1 / age, offset);
    double resized = stepSize * PortableMath.exp(gain * excessAcceptance / dimension);
    return new AdaptiveWalk(
        kind, Vectors.plus(mean, 1 / age, offset), new Covariance(running), resized, steps + 1);
  }
}
