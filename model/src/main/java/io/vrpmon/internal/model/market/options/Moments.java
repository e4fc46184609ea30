package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Black;
import java.util.function.DoubleUnaryOperator;

/**
 * The first three risk-neutral moments of the log forward return, spanned by options as in Chen and
 * Poon (2013, section 3.1), whose second moment lacks the factor 2 / K² on the calls.
 */
record Moments(double first, double second, double third) {
  /** The number of Simpson intervals on each side of the forward. */
  private static final int INTERVALS = 128;

  /**
   * Log strikes are the sinh of an even grid up to this limit. They are dense at the money, and
   * extend to sinh(5) = 74 deviations for skewed smiles.
   */
  private static final double GRID_LIMIT = 5;

  /** Integrates over a smile: Black's deviation as a function of log strike. */
  static Moments of(DoubleUnaryOperator smile) {
    double scale = smile.applyAsDouble(0);
    double step = GRID_LIMIT / INTERVALS;
    double first = 0;
    double second = 0;
    double third = 0;
    for (int i = -INTERVALS; i <= INTERVALS; i++) {
      double stretch = PortableMath.exp(i * step);
      double k = scale * (stretch - 1 / stretch) / 2;
      double simpson = Math.abs(i) == INTERVALS ? 1 : i % 2 == 0 ? 2 : 4;
      double width = simpson * step / 3 * scale * (stretch + 1 / stretch) / 2;
      double mass = width * Black.price(k, smile.applyAsDouble(k)) * PortableMath.exp(-k);
      first -= mass;
      second += 2 * (1 - k) * mass;
      third += thirdWeight(k) * mass;
    }
    return new Moments(first, second, third);
  }

  /** The third moment holds this many options for each dK / K² at a log strike. */
  static double thirdWeight(double logStrike) {
    return 3 * logStrike * (2 - logStrike);
  }

  /**
   * A scale for errors in the third cumulant: its size at a skewness of sqrt(1 + skewness²), which
   * is never zero.
   */
  double skewScale() {
    double variance = secondCumulant();
    return Math.sqrt(variance * variance * variance + thirdCumulant() * thirdCumulant());
  }

  /** The log contract's price, not annualised (Martin, Forbes and Grose, 2009, equation 39). */
  double totalVariance() {
    return -2 * first;
  }

  double secondCumulant() {
    return second - first * first;
  }

  double thirdCumulant() {
    return third - 3 * second * first + 2 * first * first * first;
  }
}
