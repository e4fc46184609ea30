package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.Units;

/**
 * One option of a session's panel, as a call: a put is converted by parity.
 *
 * @param days calendar days to expiry
 * @param discount the discount factor to expiry
 * @param volatility Black's implied volatility, an annual decimal
 */
public record OptionPrice(
    double days, double strike, double forward, double discount, double call, double volatility) {
  public double years() {
    return days / Units.DAYS_PER_YEAR;
  }
}
