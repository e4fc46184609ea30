package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.Units;

/** The market's price of variance, annualised, over a tenor in calendar days. */
public record ImpliedVariance(Kind kind, double days, double variance) {
  /** With jumps the two contracts have different prices. */
  public enum Kind {
    LOG_CONTRACT,
    SWAP
  }

  public double years() {
    return days / Units.DAYS_PER_YEAR;
  }
}
