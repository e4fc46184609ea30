package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;

/** One simulated history of a model, from its typical state. */
public final class Simulation {
  private final Model model;
  private final RandomStream random;
  private final double[] state;
  private final SessionPath path = new SessionPath();

  public Simulation(Model model, long seed) {
    this.model = model;
    random = new RandomStream(RandomStream.derive(seed, "simulation"));
    state = model.typicalState();
  }

  public Observation next(LocalDate date, Instant close) {
    model.advance(state, random, path);
    return model.observe(state, path, Observation.empty(date, close), random);
  }

  /** The true state at the end of the last session. */
  public double[] state() {
    return state.clone();
  }

  /** The number of jumps in the last session. */
  public int jumps() {
    return path.jumps;
  }
}
