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
 * @param commonShare of the errors' variance: 0 for equation 8, 1 for the law behind equation 15
 */
record PanelSimulator(JumpDiffusion riskNeutral, double optionError, double commonShare) {
  /** The middles of the paper's maturity and moneyness bins. */
  private static final double[] DAYS = {18, 45, 75, 135, 272};

  private static final double[] MONEYNESS = {0.875, 0.925, 0.975, 1.025, 1.075, 1.125};
  private static final double LEVEL = OptionLikelihood.INDEX_LEVEL;
  private static final double VARIANCE_BUMP = 1e-3;

  /** In pricing errors. Noise would often make a cheaper option an arbitrage, so none is listed. */
  private static final double MIN_TIME_VALUE = 3;

  private record Listing(double days, double moneyness, double timeValue, double sensitivity) {}

  List<OptionPrice> draw(double variance, RandomStream random) {
    List<Listing> listings = listings(variance);
    double squares = 0;
    for (Listing listing : listings) {
      squares += listing.sensitivity * listing.sensitivity / listings.size();
    }
    double common = Math.sqrt(commonShare / squares) * random.normal();
    List<OptionPrice> panel = new ArrayList<>();
    for (Listing listing : listings) {
      double error = common * listing.sensitivity + Math.sqrt(1 - commonShare) * random.normal();
      double timeValue = listing.timeValue + optionError * error;
      if (timeValue > 0) {
        double deviation = Black.deviation(PortableMath.log(listing.moneyness), timeValue / LEVEL);
        panel.add(
            new OptionPrice(
                listing.days,
                LEVEL * listing.moneyness,
                LEVEL,
                1,
                LEVEL * Math.max(0, 1 - listing.moneyness) + timeValue,
                deviation / Math.sqrt(listing.days / Units.DAYS_PER_YEAR)));
      }
    }
    return panel;
  }

  private List<Listing> listings(double variance) {
    List<Listing> listings = new ArrayList<>();
    for (double days : DAYS) {
      double[][] calls =
          new FourierPricer(riskNeutral, days / Units.DAYS_PER_YEAR)
              .calls(new double[] {variance, variance + VARIANCE_BUMP}, MONEYNESS);
      for (int k = 0; k < MONEYNESS.length; k++) {
        double timeValue = LEVEL * (calls[0][k] - Math.max(0, 1 - MONEYNESS[k]));
        if (timeValue > MIN_TIME_VALUE * optionError) {
          listings.add(new Listing(days, MONEYNESS[k], timeValue, calls[1][k] - calls[0][k]));
        }
      }
    }
    return listings;
  }
}
