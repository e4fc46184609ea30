package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.Units;

/**
 * Risk-neutral cumulants of the log forward return over a tenor in calendar days, not annualised.
 */
public record Cumulants(double days, double second, double third) {
  public double years() {
    return days / Units.DAYS_PER_YEAR;
  }
}
