package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;

/**
 * Multiples of three variances that differ between markets and decades, and which the filter
 * therefore learns from its own errors, as an adaptive Kalman filter does (Mehra, 1970). Forecasts
 * hold them fixed.
 *
 * @param shock of the shocks to variance and premium: the volatility of volatility
 * @param noise of the passing error in realized variance
 * @param residual of its lasting error, which grows while the filter errs on one side for days on
 *     end
 * @param recentError a moving average of realized variance's standardised errors, with unit
 *     variance if they are independent
 */
record Scales(double shock, double noise, double residual, double recentError) {
  static final Scales USUAL = new Scales(1, 1, 1, 0);

  private static final double MAX_SIGMAS = 4;
  private static final double MAX_MULTIPLE = 10;
  private static final double RECENT_PERSISTENCE = 0.8;

  /** The weight of one session in the first multiple and in the other two. */
  record Learning(double shock, double noise) {}

  /**
   * Which of two multiples applies to a factor's shocks. Those that only absorb slow drift have
   * none.
   */
  static double of(int slot, double shock, double residual) {
    return slot <= Slot.PREMIUM_LEVEL ? shock : slot == Slot.RESIDUAL ? residual : 1;
  }

  /**
   * Takes a session's standardised errors in spot and in realized variance, each NaN if it had
   * none.
   */
  Scales after(double spotError, double realizedError, Learning learning) {
    double spot = clamp(spotError, -MAX_SIGMAS, MAX_SIGMAS);
    double realized = clamp(realizedError, -MAX_SIGMAS, MAX_SIGMAS);
    double recent =
        RECENT_PERSISTENCE * recentError
            + Math.sqrt(1 - RECENT_PERSISTENCE * RECENT_PERSISTENCE) * realized;
    return new Scales(
        moved(shock, learning.shock * (spot * spot - 1)),
        moved(noise, learning.noise * (realized * realized - 1)),
        moved(residual, learning.noise * realized * recentError),
        Double.isNaN(recent) ? recentError : recent);
  }

  private static double moved(double scale, double change) {
    return Double.isNaN(change)
        ? scale
        : clamp(scale * (1 + change), 1 / MAX_MULTIPLE, MAX_MULTIPLE);
  }

  private static double clamp(double value, double lower, double upper) {
    return Math.max(lower, Math.min(upper, value));
  }

  void save(StateWriter out) {
    out.writeDouble(shock).writeDouble(noise).writeDouble(residual).writeDouble(recentError);
  }

  static Scales read(StateReader in) {
    return new Scales(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
  }
}
