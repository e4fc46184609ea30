package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.RandomStream;

/** Simulated futures of one model, which all move one session at a time. */
public interface PathBatch {
  int size();

  /** A path's state, to be moved in place. */
  double[] state(int path);

  /** Where to say what happened on a path. */
  SessionPath session(int path);

  /**
   * A path's random numbers, valid until the next call, which may name each path once a session.
   * The n-th draws of all paths are stratified together, so a draw that every path makes should
   * come before those that only some make.
   */
  RandomStream random(int path);
}
