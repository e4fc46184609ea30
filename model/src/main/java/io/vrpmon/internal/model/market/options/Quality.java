package io.vrpmon.internal.model.market.options;

import java.util.Locale;

/** Whether a figure taken from option quotes can be trusted, and if not, why. */
public enum Quality {
  OK,
  /** The strikes are thin, and a fitted smile stands in for those that are missing. */
  EXTRAPOLATED,
  /** There are no quotes of unexpired options. */
  NO_QUOTES,
  /** Every quote is too old. */
  STALE,
  /** No expiry lies before the tenor, or none after it. */
  NOT_BRACKETED,
  /** The expiries either side of the tenor are too far apart to interpolate between. */
  DISTANT_EXPIRIES,
  /** Calls and puts do not agree on a forward. */
  NO_FORWARD,
  /** Many quotes are crossed or out of order with their neighbours. */
  INCONSISTENT_QUOTES,
  /** The strikes end where options still have real value. */
  TRUNCATED,
  /** The strikes are too few, or too far apart near the money. */
  SPARSE_STRIKES,
  /** Bids and asks give very different figures. */
  WIDE_SPREADS,
  NEGATIVE_VARIANCE,
  /** The later expiry prices less total variance than the earlier. */
  CALENDAR_ARBITRAGE,
  /** The SVI smile misses the quotes, or owes too much to its wings. */
  POOR_FIT;

  boolean hasValue() {
    return this == OK || this == EXTRAPOLATED;
  }

  /** Whether the fault lies in options that are missing, and not in those that are quoted. */
  boolean isThinness() {
    return this == TRUNCATED || this == SPARSE_STRIKES || this == NO_FORWARD;
  }

  /** The name in outputs. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
