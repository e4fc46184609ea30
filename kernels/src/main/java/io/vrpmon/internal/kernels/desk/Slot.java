package io.vrpmon.internal.kernels.desk;

/**
 * The entries of a Gaussian in a {@link GaussianBank}. {@code desk_filter.cu} has the same order.
 */
public final class Slot {
  /** The first four add up to the log of spot variance. */
  public static final int FAST = 0;

  public static final int MEDIUM = 1;
  public static final int LEVEL = 2;
  public static final int MARKET = 3;
  public static final int PREMIUM = 4;
  public static final int PREMIUM_LEVEL = 5;
  public static final int RESIDUAL = 6;
  public static final int SCALE = 7;
  public static final int LEVERAGE = 8;
  public static final int SLOPE = 9;
  public static final int SHORT_SLOPE = 10;

  /** The number of factors, which are the entries that last from one session to the next. */
  public static final int FACTORS = 11;

  /** The log of the session's own variance over spot variance, u. */
  static final int SESSION = 11;

  /** The standardised return z, and from equation 11 on its product with leverage. */
  static final int SHOCK = 12;

  /** The number of entries within a step. */
  static final int STEP = 13;

  /** Where a smoothing step keeps a copy of the factors at the previous close. */
  public static final int PREVIOUS = STEP;

  private Slot() {}
}
