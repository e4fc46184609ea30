package io.vrpmon.internal.model.inference.paths;

import org.jspecify.annotations.Nullable;

/**
 * The density of one session's data and closing state, given the state before. It is a density of
 * the factors' logarithms, with jumps integrated out.
 */
public interface SessionDensity {
  /**
   * The exact log density. It also writes the derived entries of {@code after} (see {@link
   * PathModel}), which must not depend on the factors of {@code before}.
   *
   * @param expansion if given, it is overwritten with the expansion about these two states
   */
  double logDensity(double[] before, double[] after, @Nullable Expansion expansion);

  /** The probability that the session held a jump, given both states. */
  default double jumpProbability(double[] before, double[] after) {
    return 0;
  }

  /** As {@link #logDensity}, jointly with the event of a jump or of none. */
  default double caseLogDensity(
      double[] before, double[] after, boolean jumped, @Nullable Expansion expansion) {
    return logDensity(before, after, expansion);
  }

  /** How much lower the first factor must be in regime 1 than in regime 0 to fit the same data. */
  default double regimeOffset() {
    return 0;
  }
}
