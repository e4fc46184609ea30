package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.market.journal.Observation;

/**
 * Moves particles by the model's own transition, and weighs them by its observation density. Jumps
 * are tried more often than they happen, so that a crash finds some particles that explain it.
 */
public final class BootstrapProposal implements Proposal {
  /** A jump that happens once a year is tried by 3% of the particles. */
  private static final double OVERSAMPLING = 0.5;

  private final BootstrapModel model;
  private final int dimension;
  private double[] returnJumps = {};

  public BootstrapProposal(BootstrapModel model) {
    this.model = model;
    dimension = model.stateNames().size();
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public void initialise(double[][] states, Observation first, RandomStream random) {
    for (int i = 0; i < states[0].length; i++) {
      store(model.initialState(random), states, i);
    }
  }

  @Override
  public void propagate(
      double[][] states,
      Observation observation,
      RandomStream random,
      double[] logWeights,
      double[] jumpProbabilities) {
    BootstrapModel.ObservationDensity density = model.observationDensity(observation);
    StratifiedStream draws = new StratifiedStream(random.bits());
    draws.beginStep(OVERSAMPLING);
    int[] ranks = draws.shuffledRanks(logWeights.length);
    SessionPath move = new SessionPath();
    double[] before = new double[dimension];
    double[] after = new double[dimension];
    returnJumps = new double[logWeights.length];
    for (int i = 0; i < logWeights.length; i++) {
      for (int entry = 0; entry < dimension; entry++) {
        before[entry] = states[entry][i];
        after[entry] = before[entry];
      }
      draws.beginPath(ranks[i]);
      model.advance(after, observation.years(), draws, move);
      logWeights[i] = PortableMath.log(draws.weight()) + density.logDensity(before, after, move);
      jumpProbabilities[i] = Math.min(1, move.jumps);
      returnJumps[i] = move.returnJump;
      store(after, states, i);
    }
  }

  @Override
  public double returnJump(int particle) {
    return returnJumps[particle];
  }

  private static void store(double[] state, double[][] states, int particle) {
    for (int entry = 0; entry < states.length; entry++) {
      states[entry][particle] = state[entry];
    }
  }
}
