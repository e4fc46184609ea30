package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;

/** One chain's random-walk proposal, in either of the two kinds that Dufays et al. (2022) race. */
record AdaptiveWalk(Kind kind, double[] mean, Covariance shape, double size, int steps) {
  enum Kind {
    /** Roberts and Rosenthal (2009): the shape follows the chain's running covariance. */
    COVARIANCE,
    /** Vihola (2012): the shape stretches or shrinks along each proposed step. */
    ROBUST
  }

  private static final double OPTIMAL_SCALE = 2.38;

  static AdaptiveWalk starting(Kind kind, StudentMixture guess) {
    double[] mean = guess.mean();
    return new AdaptiveWalk(kind, mean, guess.spread(), OPTIMAL_SCALE / Math.sqrt(mean.length), 0);
  }

  double[] propose(double[] position, RandomStream random) {
    return Vectors.plus(position, size, shape.colour(Vectors.normals(position.length, random)));
  }

  /**
   * @param step the proposal less the position it came from
   * @param surplus its chance of acceptance less the target rate
   * @param position where the chain now is
   */
  AdaptiveWalk adapted(double[] step, double surplus, double[] position) {
    int dimension = step.length;
    // The starting shape already pictures the posterior, and counts as this many steps.
    double age = steps + 20.0 * dimension;
    double gain = Math.min(0.9, dimension * PortableMath.pow(age, -2.0 / 3));
    if (kind == Kind.ROBUST) {
      double[] white = shape.whiten(step);
      double[][] stretched = shape.times(1);
      Covariance.addOuter(stretched, gain * surplus / Vectors.dot(white, white), step);
      return new AdaptiveWalk(kind, mean, new Covariance(stretched), size, steps + 1);
    }
    double[] offset = Vectors.plus(position, -1, mean);
    double[][] running = shape.times(1 - 1 / age);
    Covariance.addOuter(running, 1 / age, offset);
    double resized = size * PortableMath.exp(gain * surplus / dimension);
    return new AdaptiveWalk(
        kind, Vectors.plus(mean, 1 / age, offset), new Covariance(running), resized, steps + 1);
  }
}
