package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Map;

/**
 * One autoregressive factor: how it decays and what moves it, per session.
 *
 * @param sd of its own shock on a calm session
 * @param leverage its response to the return's shock
 * @param feedback its response to the surprise in the session's log variance
 * @param jump its further response to a jump of average size
 */
record Factor(double persistence, double sd, double leverage, double feedback, double jump) {
  private static final double LN_2 = 0.6931471805599453;

  /**
   * Reads the parameters {@code <name>_half_life} and so on; a response that the model lacks is
   * zero.
   */
  static Factor named(String name, Map<String, Double> values) {
    return new Factor(
        persistence(values.getOrDefault(name + "_half_life", Double.NaN)),
        values.getOrDefault(name + "_sd", 0.0),
        values.getOrDefault(name + "_leverage", 0.0),
        values.getOrDefault(name + "_feedback", 0.0),
        values.getOrDefault(name + "_jump", 0.0));
  }

  static double persistence(double halfLife) {
    return PortableMath.exp(-LN_2 / halfLife);
  }

  /** The persistence over part of a session. */
  static double over(double persistence, double sessions) {
    return sessions == 1 ? persistence : PortableMath.pow(persistence, sessions);
  }
}
