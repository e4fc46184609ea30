package io.vrpmon.internal.model.market.options;

/** How the log contract's price, and the cumulants, are integrated from a strip of options. */
public enum VarianceMethod {
  /**
   * Cboe's VIX white paper: a sum over the listed strikes. Cumulants are as in {@link #JIANG_TIAN}.
   */
  CBOE,
  /** Jiang and Tian (2005): implied volatility, linear between strikes and flat beyond them. */
  JIANG_TIAN,
  /** Chen and Poon (2013): a fitted SVI smile, whose wings rise beyond the last quotes. */
  SVI
}
