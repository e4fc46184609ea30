package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * The density of a session's implied variances, which stand in for a panel of options. Errors are
 * normal in volatility, and the curve counts as one observation, as a panel does in equation 15 of
 * Dufays et al. (2022).
 */
final class CurveLikelihood {
  /** A contract's price as a line in the variance. */
  private record Line(double constant, double slope) {}

  private final DoubleFunction<VarianceTerm> terms;
  private final double errorVariance;
  private final Map<ImpliedVariance, Line> lines =
      new ConcurrentSkipListMap<>(ImpliedVariance.BY_CONTRACT);

  CurveLikelihood(DoubleFunction<VarianceTerm> terms, double volatilityError) {
    this.terms = terms;
    errorVariance = volatilityError * volatilityError;
  }

  /** The log density as a function of the variance; zero for an empty curve. */
  DoubleUnaryOperator of(List<ImpliedVariance> curve) {
    if (curve.isEmpty()) {
      return variance -> 0;
    }
    Line[] prices = new Line[curve.size()];
    double[] quoted = new double[curve.size()];
    for (int i = 0; i < quoted.length; i++) {
      prices[i] = lines.computeIfAbsent(curve.get(i), this::line);
      quoted[i] = Math.sqrt(curve.get(i).variance());
    }
    double peak = StandardNormal.logDensity(0, errorVariance);
    double scale = 0.5 / (errorVariance * quoted.length);
    return variance -> {
      double squares = 0;
      for (int i = 0; i < quoted.length; i++) {
        double error = Math.sqrt(prices[i].constant + prices[i].slope * variance) - quoted[i];
        squares += error * error;
      }
      return peak - scale * squares;
    };
  }

  private Line line(ImpliedVariance contract) {
    VarianceTerm term = terms.apply(contract.years());
    ToDoubleFunction<VarianceTerm.Rates> price =
        contract.kind() == ImpliedVariance.Kind.SWAP
            ? VarianceTerm.Rates::swapRate
            : VarianceTerm.Rates::logContract;
    double constant = price.applyAsDouble(term.at(new double[] {0}));
    return new Line(
        Math.max(0, constant), price.applyAsDouble(term.at(new double[] {1})) - constant);
  }
}
