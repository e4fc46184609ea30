package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The density of one session's implied variances. Quotes near the same tenor share one entry of the
 * state, which takes the mean of their pricing errors.
 */
final class QuotedCurve {
  private final Level level;
  private final int firstErrorEntry;
  private final PricedContract[] contracts;
  private final double[] quotes;
  private final double[] shares;
  private final double[] slopes = new double[4];

  QuotedCurve(
      Level level, int firstErrorEntry, PricedContract[] contracts, List<ImpliedVariance> implied) {
    this.level = level;
    this.firstErrorEntry = firstErrorEntry;
    this.contracts = contracts;
    quotes = new double[contracts.length];
    shares = new double[contracts.length];
    for (int i = 0; i < quotes.length; i++) {
      quotes[i] = Math.max(LogNormalStep.FLOOR, implied.get(i).variance());
      int neighbours = 0;
      for (PricedContract other : contracts) {
        neighbours += other.errorEntry() == contracts[i].errorEntry() ? 1 : 0;
      }
      shares[i] = 1.0 / neighbours;
    }
  }

  /** The log density of the quotes; it writes their errors into {@code after}. */
  double logDensity(double[] before, double[] after, @Nullable Expansion expansion) {
    Arrays.fill(after, firstErrorEntry, after.length, 0);
    double alpha = level.of(after);
    double sum = 0;
    double scale = 1;
    for (int i = 0; i < quotes.length; i++) {
      PricedContract contract = contracts[i];
      double rate = contract.rate(after[0], alpha);
      double error = PortableMath.log(quotes[i] / rate);
      double last = before[contract.errorEntry()];
      double sd = contract.error().sdAfter(last);
      double residual = (error - contract.error().persistence() * last) / sd;
      after[contract.errorEntry()] += shares[i] * error;
      sum -= 0.5 * residual * residual + StandardNormal.LOG_SQRT_2PI;
      scale *= sd * quotes[i];
      // The normalising constants are multiplied up to save logarithms, and emptied before they
      // underflow.
      if (scale < 1e-200) {
        sum -= PortableMath.log(scale);
        scale = 1;
      }
      if (expansion != null) {
        double autocorrelation = last == 0 ? 0 : contract.error().persistence();
        setSlopes(
            0,
            contract,
            before,
            autocorrelation / (sd * contract.rate(before[0], level.of(before))));
        setSlopes(Expansion.AFTER, contract, after, -1 / (sd * rate));
        expansion.add(residual, slopes);
      }
    }
    return sum - PortableMath.log(scale);
  }

  private void setSlopes(int first, PricedContract contract, double[] state, double scale) {
    slopes[first] = scale * contract.loadings().spot() * state[0];
    if (level instanceof Level.SquareRoot) {
      slopes[first + 1] = scale * contract.loadings().level() * state[Level.ENTRY];
    }
  }

  int size() {
    return quotes.length;
  }

  /** A normal law for V at the close. Its precision is zero if there are no quotes. */
  record VarianceFit(double variance, double precision) {}

  /**
   * Roughly the V at which the quotes leave their errors as expected, at the level of {@code
   * after}.
   */
  VarianceFit fitVariance(double[] before, double[] after) {
    double precision = 0;
    double score = 0;
    for (int i = 0; i < quotes.length; i++) {
      PricedContract contract = contracts[i];
      double last = before[contract.errorEntry()];
      double rate = quotes[i] * PortableMath.exp(-contract.error().persistence() * last);
      double scale = 1 / (contract.error().sdAfter(last) * rate);
      double slope = contract.loadings().spot() * scale;
      precision += slope * slope;
      score += slope * scale * (rate - contract.rate(after[0], level.of(after)));
    }
    return new VarianceFit(after[0] + (precision > 0 ? score / precision : 0), precision);
  }

  /**
   * Writes each quote as a row for {@link TwoDayGaussian#observe}, by its tangent at these states.
   * Returns the logarithm of the densities' constants.
   */
  double linearise(double[] before, double[] after, double[][] rows) {
    boolean moves = level instanceof Level.SquareRoot;
    double[] at = {before[0], level.of(before), after[0], level.of(after)};
    double scale = 1;
    for (int i = 0; i < quotes.length; i++) {
      PricedContract contract = contracts[i];
      double last = before[contract.errorEntry()];
      double persistence = last == 0 ? 0 : contract.error().persistence();
      double inverseSd = 1 / contract.error().sdAfter(last);
      double rate = contract.rate(at[2], at[3]);
      double onBefore = -persistence * inverseSd / contract.rate(at[0], at[1]);
      double onAfter = inverseSd / rate;
      double levelLoading = moves ? contract.loadings().level() : 0;
      double[] row = rows[i];
      row[0] = onBefore * contract.loadings().spot();
      row[1] = onBefore * levelLoading;
      row[2] = onAfter * contract.loadings().spot();
      row[3] = onAfter * levelLoading;
      row[TwoDayGaussian.VALUE] =
          (PortableMath.log(quotes[i] / rate) - persistence * last) * inverseSd
              + (row[0] * at[0] + row[1] * at[1] + row[2] * at[2] + row[3] * at[3]);
      scale *= inverseSd / quotes[i];
    }
    return PortableMath.log(scale) - quotes.length * StandardNormal.LOG_SQRT_2PI;
  }

  /** The fall in V that best offsets, by least squares, a unit rise in the level. */
  double offsetOfLevel() {
    double cross = 0;
    double squares = 0;
    for (int i = 0; i < quotes.length; i++) {
      VarianceLoadings loadings = contracts[i].loadings();
      double sd = contracts[i].error().sd() * quotes[i];
      cross += loadings.spot() * loadings.level() / (sd * sd);
      squares += loadings.spot() * loadings.spot() / (sd * sd);
    }
    return squares == 0 ? 0 : cross / squares;
  }
}
