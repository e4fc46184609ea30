package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.List;

/**
 * The autoregressive error in the logarithm of quotes near one tenor (section 3). An error of
 * exactly zero in a state means that the session had no such quote.
 */
record PricingError(double persistence, double sd) {
  /** The tenors that have parameters of their own: the paper's six, and one for short indices. */
  static final List<String> TENORS = List.of("1W", "1M", "2M", "3M", "6M", "1Y", "2Y");

  private static final double[] DAYS = {7, 30, 61, 91, 182, 365, 730};

  static double days(int tenor) {
    return DAYS[tenor];
  }

  /** The index of the tenor that is nearest to these days, by ratio. */
  static int tenorOf(double days) {
    int tenor = 0;
    while (tenor < DAYS.length - 1 && days * days > DAYS[tenor] * DAYS[tenor + 1]) {
      tenor++;
    }
    return tenor;
  }

  /**
   * The next error's standard deviation given the last. If there was none, it is that of the
   * stationary law.
   */
  double sdAfter(double last) {
    return last == 0 ? sd / Math.sqrt(1 - persistence * persistence) : sd;
  }

  double draw(double last, RandomStream random) {
    return persistence * last + sdAfter(last) * random.normal();
  }
}
