package io.vrpmon.internal.model.inference.families.desk;

/**
 * Positions in the filter's Gaussian: the factors, the jump excitation, the market's scale, then
 * what lives for one session only.
 */
final class Slot {
  static final int FAST = 0;
  static final int MEDIUM = 1;
  static final int LEVEL = 2;
  static final int PREMIUM = 3;
  static final int PREMIUM_LEVEL = 4;
  static final int SLOPE = 5;
  static final int TAIL = 6;
  static final int SCALE = 7;
  static final int OFFSET = 8;
  static final int SHORT_SLOPE = 9;
  static final int RESIDUAL = 10;

  /** The number of autoregressive factors, which come first. */
  static final int FACTORS = 11;

  /** Intensity above its base. */
  static final int EXCITATION = 11;

  /**
   * The log of this market's usual variance over the parameters'; learned outside the Kalman steps.
   */
  static final int MARKET = 12;

  /** The number of entries that carry over from one session to the next. */
  static final int LASTING = 13;

  /** The log of the session's own variance. */
  static final int SESSION = 13;

  /** The return's shock, jumps included, in the session's standard deviations. */
  static final int SHOCK = 14;

  /** The sum of the session's jump sizes, each 1 on average. */
  static final int JUMP = 15;

  /** A shock on its way into the others. */
  static final int SPARE = 16;

  static final int COUNT = 17;

  /** A model's state has the lasting entries and then these, which are not in the Gaussian. */
  static final int STRESS = LASTING;

  static final int SHOCK_SCALE = LASTING + 1;
  static final int NOISE_SCALE = LASTING + 2;
  static final int RESIDUAL_SCALE = LASTING + 3;
  static final int WEEKDAY = LASTING + 4;
  static final int STATE_SIZE = LASTING + 5;

  private Slot() {}
}
