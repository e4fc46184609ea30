package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import java.time.LocalDate;

/** The baselines' predictive distribution, given by its mean and the variance of its logarithm. */
record Lognormal(double mean, double logVariance) {
  Prediction against(LocalDate date, double outcome, boolean scoreDensity) {
    return new Prediction(
        date, mean, quantile(0.05), quantile(0.95), outcome, scoreDensity ? scores(outcome) : null);
  }

  double quantile(double level) {
    return mean
        * PortableMath.exp(
            Math.sqrt(logVariance) * StandardNormal.quantile(level) - logVariance / 2);
  }

  /** The ranked probability score is Baran and Lerch's (2015) closed form. */
  Prediction.DensityScores scores(double outcome) {
    double sd = Math.sqrt(logVariance);
    double error = PortableMath.log(outcome / mean) + logVariance / 2;
    double pit = StandardNormal.cdf(error / sd);
    double crps =
        outcome * (2 * pit - 1)
            - 2
                * mean
                * (StandardNormal.cdf(error / sd - sd) - StandardNormal.cdf(-sd / Math.sqrt(2)));
    return new Prediction.DensityScores(
        pit, StandardNormal.logDensity(error, logVariance) - PortableMath.log(outcome), crps);
  }
}
