package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.Units;
import java.util.Optional;

/**
 * Risk-neutral cumulants of the log forward return over a tenor in calendar days, not annualised.
 *
 * @param secondError the standard error that extrapolating a thin chain adds; zero for a whole one
 * @param thirdError the same for the third
 */
public record Cumulants(
    double days, double second, double third, double secondError, double thirdError) {
  public Cumulants(double days, double second, double third) {
    this(days, second, third, 0, 0);
  }

  public boolean isExtrapolated() {
    return secondError != 0 || thirdError != 0;
  }

  /**
   * The cumulants that a log contract and a skewness imply, as VIX and SKEW give them. The forward
   * is a martingale, so to third order the log contract is worth k2 + k3 / 3, where k3 is the
   * skewness times k2^1.5. The result is empty if that equation has no root near the log contract.
   */
  public static Optional<Cumulants> of(ImpliedVariance logContract, double skewness) {
    double contract = logContract.variance() * logContract.years();
    double second = contract;
    for (int i = 0; i < 40; i++) {
      second = contract / (1 + skewness * Math.sqrt(second) / 3);
    }
    return second > 0 && second < 2 * contract
        ? Optional.of(
            new Cumulants(logContract.days(), second, skewness * second * Math.sqrt(second)))
        : Optional.empty();
  }

  public double years() {
    return days / Units.DAYS_PER_YEAR;
  }
}
