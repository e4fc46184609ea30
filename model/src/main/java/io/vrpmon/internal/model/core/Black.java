package io.vrpmon.internal.model.core;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;

/**
 * Black's (1976) formula for the out-of-the-money option: the put below the forward, the call
 * above. Prices are undiscounted and per unit of forward, {@code logStrike} is log(K / F), and
 * {@code deviation} is volatility times the root of time.
 */
public final class Black {
  private static final double MAX_DEVIATION = 10;
  private static final double TOLERANCE = 1e-10;
  private static final int MAX_STEPS = 100;

  private Black() {}

  public static double price(double logStrike, double deviation) {
    double side = logStrike < 0 ? -1 : 1;
    double d1 = deviation / 2 - logStrike / deviation;
    double asset = StandardNormal.cdf(side * d1);
    double cash = PortableMath.exp(logStrike) * StandardNormal.cdf(side * (d1 - deviation));
    return Math.max(side * (asset - cash), 0);
  }

  /** The deviation that gives this price; NaN if none does. */
  public static double deviation(double logStrike, double price) {
    if (!(price > 0 && price < price(logStrike, MAX_DEVIATION))) {
      return Double.NaN;
    }
    double low = 0;
    double high = MAX_DEVIATION;
    double guess = Math.min(Math.abs(logStrike) / 2 + 2.5 * price, MAX_DEVIATION / 2);
    for (int step = 0; step < MAX_STEPS; step++) {
      double model = price(logStrike, guess);
      low = model < price ? guess : low;
      high = model < price ? high : guess;
      // Newton's step on the log price, which is nearly linear in the wings where the price is not.
      double vega = StandardNormal.density(guess / 2 - logStrike / guess);
      double next = guess - PortableMath.log(model / price) * model / vega;
      if (Math.abs(next - guess) < TOLERANCE * guess) {
        return next;
      }
      guess = next > low && next < high ? next : (low + high) / 2;
    }
    return guess;
  }
}
