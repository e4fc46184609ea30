package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The states of one model over consecutive sessions, with the sessions' densities. Session t leads
 * from state t to state t + 1, so the first state is an anchor that no move changes.
 */
public final class LatentPath {
  private final PathModel model;
  private final List<SessionDensity> sessions;
  private final double[][] states;

  /** The states are shared with the caller, and moves replace them one by one. */
  public LatentPath(PathModel model, List<SessionDensity> sessions, double[][] states) {
    this.model = model;
    this.sessions = sessions;
    this.states = states;
  }

  public PathModel model() {
    return model;
  }

  public int length() {
    return sessions.size();
  }

  public SessionDensity session(int t) {
    return sessions.get(t);
  }

  public double[][] states() {
    return states;
  }

  /**
   * A copy of the states under another model. Their derived entries (see {@link PathModel}) are
   * stale until {@link #logDensity} runs.
   */
  public LatentPath under(PathModel other, List<SessionDensity> densities) {
    double[][] copy = new double[densities.size() + 1][];
    Arrays.setAll(copy, t -> states[t].clone());
    return new LatentPath(other, densities, copy);
  }

  /** Copies the states of a path over the same sessions. */
  public void takeStatesOf(LatentPath other) {
    Arrays.setAll(states, t -> other.states[t].clone());
    logDensity(0);
  }

  /** Draws which sessions held a jump, given the states. */
  public boolean[] drawJumps(RandomStream random) {
    boolean[] jumped = new boolean[sessions.size()];
    for (int t = 0; t < jumped.length && model.jumps(); t++) {
      jumped[t] = random.uniform() < sessions.get(t).jumpProbability(states[t], states[t + 1]);
    }
    return jumped;
  }

  /** A view of the same states, whose densities are joint with the given jumps. */
  public LatentPath given(boolean[] jumped) {
    List<SessionDensity> cases = new ArrayList<>(jumped.length);
    for (int t = 0; t < jumped.length; t++) {
      SessionDensity session = sessions.get(t);
      boolean jump = jumped[t];
      cases.add(
          (before, after, expansion) -> session.caseLogDensity(before, after, jump, expansion));
    }
    return new LatentPath(model, cases, states);
  }

  /**
   * Recomputes every derived entry, and returns the log density of the sessions from {@code from}
   * on.
   */
  public double logDensity(int from) {
    double sum = 0;
    for (int t = 0; t < sessions.size(); t++) {
      double term = sessions.get(t).logDensity(states[t], states[t + 1], null);
      sum += t < from ? 0 : term;
    }
    return sum;
  }

  /** Writes the first state whole, and of the others only the entries that are not derived. */
  public void save(StateWriter out) {
    out.writeDoubles(states[0]);
    for (int t = 1; t < states.length; t++) {
      for (int entry = 0; entry < drawnEntries(model); entry++) {
        out.writeDouble(states[t][entry]);
      }
    }
  }

  public static LatentPath restore(PathModel model, List<SessionDensity> sessions, StateReader in) {
    double[] anchor = in.readDoubles();
    double[][] states = new double[sessions.size() + 1][anchor.length];
    states[0] = anchor;
    for (int t = 1; t < states.length; t++) {
      for (int entry = 0; entry < drawnEntries(model); entry++) {
        states[t][entry] = in.readDouble();
      }
    }
    LatentPath path = new LatentPath(model, sessions, states);
    path.logDensity(0);
    return path;
  }

  private static int drawnEntries(PathModel model) {
    return model.factors() + model.regimes() - 1;
  }
}
