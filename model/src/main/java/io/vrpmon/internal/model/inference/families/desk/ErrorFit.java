package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;

/**
 * The log density of an error under the outlier mixture, with its slope and negated curvature in
 * the predicted value.
 */
record ErrorFit(double logDensity, double slope, double curvature) {
  /** The prediction has the variance {@code prior}. */
  static ErrorFit of(double error, double prior, double errorSd) {
    int widest = Measurement.OUTLIER_VARIANCES.length - 1;
    double top =
        -error * error / (prior + errorSd * errorSd * Measurement.OUTLIER_VARIANCES[widest]) / 2;
    double mass = 0;
    double slope = 0;
    double bend = 0;
    for (int kind = 0; kind <= widest; kind++) {
      double precision = 1 / (prior + errorSd * errorSd * Measurement.OUTLIER_VARIANCES[kind]);
      double pull = error * precision;
      double weight =
          Measurement.OUTLIER_CHANCES[kind]
              * Math.sqrt(precision)
              * (kind == widest ? 1 : PortableMath.exp(-error * pull / 2 - top));
      mass += weight;
      slope += weight * pull;
      bend += weight * (precision - pull * pull);
    }
    slope /= mass;
    return new ErrorFit(
        top + PortableMath.log(mass) - StandardNormal.LOG_SQRT_2PI,
        slope,
        bend / mass + slope * slope);
  }
}
