package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.model.inference.pricing.FourierPricer;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Equation 15 of Dufays et al. (2022): the geometric mean of the normal densities of a panel's
 * pricing errors, so that a panel counts as one observation whatever its size.
 */
public interface OptionLikelihood {
  /**
   * About the S&amp;P 500's mean in the paper's sample. Prices are rescaled to a forward of this
   * size, so that sigma_c means the same for any underlying in any year.
   */
  double INDEX_LEVEL = 1250;

  /** Writes the panel's log density at each variance. */
  void logDensities(List<OptionPrice> panel, double[] variances, double[] out);

  /** The model's price less the market's, in rescaled points, by option and then by variance. */
  static double[][] pricingErrors(JumpDiffusion law, List<OptionPrice> panel, double[] variances) {
    Map<Double, List<OptionPrice>> expiries =
        panel.stream()
            .collect(Collectors.groupingBy(OptionPrice::years, TreeMap::new, Collectors.toList()));
    List<double[]> errors = new ArrayList<>();
    expiries.forEach(
        (years, options) -> {
          double[] moneyness =
              options.stream().mapToDouble(o -> o.strike() / o.forward()).toArray();
          double[][] calls = new FourierPricer(law, years).calls(variances, moneyness);
          for (int k = 0; k < moneyness.length; k++) {
            OptionPrice option = options.get(k);
            double[] row = new double[variances.length];
            for (int v = 0; v < row.length; v++) {
              row[v] =
                  INDEX_LEVEL
                      * (option.discount() * calls[v][k] - option.call() / option.forward());
            }
            errors.add(row);
          }
        });
    return errors.toArray(double[][]::new);
  }
}
