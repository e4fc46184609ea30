package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Black;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.pricing.FourierPricer;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.ArrayList;
import java.util.List;

/**
 * Draws a session's option prices, with errors whose root mean square is sigma_c.
 *
 * <p>Equation 8 of Dufays et al. (2022) has independent errors, yet equation 15 counts a panel as
 * one observation. That is exact if the errors are one shock common to the panel, each option
 * bearing it in proportion to its sensitivity to the variance.
 *
 * @param commonShare the common shock's share of the errors' variance: 0 for equation 8, and 1 for
 *     the law behind equation 15
 */
record PanelSimulator(JumpDiffusion riskNeutral, double optionError, double commonShare) {
  /** The middles of the paper's maturity and moneyness bins. */
  private static final double[] DAYS = {18, 45, 75, 135, 272};

  private static final double[] MONEYNESS = {0.875, 0.925, 0.975, 1.025, 1.075, 1.125};
  private static final double LEVEL = OptionLikelihood.INDEX_LEVEL;
  private static final double VARIANCE_BUMP = 1e-3;

  /**
   * An option is listed only if its time value is at least this many times sigma_c. Noise would
   * often turn a cheaper one into an arbitrage.
   */
  private static final double MIN_TIME_VALUE = 3;

  private record ListedOption(
      double days, double moneyness, double timeValue, double sensitivity) {}

  List<OptionPrice> draw(double variance, RandomStream random) {
    List<ListedOption> listed = listed(variance);
    double squares = 0;
    for (ListedOption option : listed) {
      squares += option.sensitivity * option.sensitivity / listed.size();
    }
    double common = Math.sqrt(commonShare / squares) * random.normal();
    List<OptionPrice> panel = new ArrayList<>();
    for (ListedOption option : listed) {
      double error = common * option.sensitivity + Math.sqrt(1 - commonShare) * random.normal();
      double timeValue = option.timeValue + optionError * error;
      if (timeValue > 0) {
        double deviation = Black.deviation(PortableMath.log(option.moneyness), timeValue / LEVEL);
        panel.add(
            new OptionPrice(
                option.days,
                LEVEL * option.moneyness,
                LEVEL,
                1,
                LEVEL * Math.max(0, 1 - option.moneyness) + timeValue,
                deviation / Math.sqrt(option.days / Units.DAYS_PER_YEAR)));
      }
    }
    return panel;
  }

  private List<ListedOption> listed(double variance) {
    List<ListedOption> listed = new ArrayList<>();
    for (double days : DAYS) {
      double[][] calls =
          new FourierPricer(riskNeutral, days / Units.DAYS_PER_YEAR)
              .calls(new double[] {variance, variance + VARIANCE_BUMP}, MONEYNESS);
      for (int k = 0; k < MONEYNESS.length; k++) {
        double timeValue = LEVEL * (calls[0][k] - Math.max(0, 1 - MONEYNESS[k]));
        if (timeValue > MIN_TIME_VALUE * optionError) {
          listed.add(new ListedOption(days, MONEYNESS[k], timeValue, calls[1][k] - calls[0][k]));
        }
      }
    }
    return listed;
  }
}
