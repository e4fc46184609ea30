package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Rows;

/**
 * Simulated futures of one model, which all move one session at a time. A row holds one number for
 * each path, and has the room that {@link Rows} needs.
 *
 * <p>A path's draws in a session are numbered from 0, and the first few are stratified over the
 * paths. So the draws that matter most, and that every path makes, should come first.
 */
public interface PathBatch {
  int size();

  /** A row for each entry of the state, to be moved in place. */
  double[][] states();

  /** Where to say what happened in the session. */
  Outcomes outcomes();

  /** Rows for the model's own use, which keep nothing from one session to the next. */
  double[][] scratch(int rows);

  /** One path's draws from the first on, valid until the next call. */
  RandomStream random(int path);

  void normals(int draw, double[] to);

  void uniforms(int draw, double[] to);

  /**
   * Replaces each chance by 1 if its event happens, and by 0 if not, as {@link RandomStream#occurs}
   * decides it.
   */
  void occur(int draw, double[] chances);

  /**
   * Rows of {@link SessionPath}'s figures.
   *
   * @param spotVariance at the session's end
   */
  record Outcomes(
      double[] logReturn,
      double[] quadraticVariation,
      double[] realizedVariance,
      double[] spotVariance) {
    public Outcomes(int capacity) {
      this(Rows.row(capacity), Rows.row(capacity), Rows.row(capacity), Rows.row(capacity));
    }
  }
}
