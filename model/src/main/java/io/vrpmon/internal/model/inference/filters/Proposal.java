package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.journal.Observation;

/**
 * How one model's particles move and are weighed. Particles are stored by entry: {@code
 * states[entry][particle]}.
 */
public interface Proposal {
  /** The number of entries in a state, as in the model's {@code stateNames}. */
  int dimension();

  /** Draws the states before the first session, which may be centred on what that session shows. */
  void initialise(double[][] states, Observation first, RandomStream random);

  /**
   * Moves every particle to the end of the step, in place.
   *
   * @param logWeights receives each particle's log of (observation density times transition density
   *     over proposal density)
   * @param jumpProbabilities receives each particle's probability that the step held a jump; zeros
   *     on entry
   */
  void propagate(
      double[][] states,
      Observation observation,
      RandomStream random,
      double[] logWeights,
      double[] jumpProbabilities);

  /**
   * True if the proposal picks its own ancestors, as an auxiliary filter does; it then gets equal
   * weights at every step.
   */
  default boolean needsEqualWeights() {
    return false;
  }

  /** The jump of the log price that a particle drew in the last step; NaN if it draws none. */
  default double returnJump(int particle) {
    return Double.NaN;
  }
}
