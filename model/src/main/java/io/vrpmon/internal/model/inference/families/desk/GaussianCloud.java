package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import java.util.Arrays;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;

/** Spreads the filter's Gaussian over mirrored Sobol points. */
final class GaussianCloud {
  private static final int MAX_PAIRS = 2048;

  /** A wider log-normal would have its mean beyond the points. */
  private static final double MAX_LOG_VARIANCE = 2;

  /**
   * The Gaussian leaves out the errors in the learned scales and what merging the branches loses.
   * On the model's own simulations its 90% bands cover 83%, and this widening makes that up.
   */
  private static final double WIDENING = 1.15;

  private static final double[][] NORMALS = normals();

  private GaussianCloud() {}

  private static double[][] normals() {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(Slot.LASTING);
    // The first point is the corner at zero, whose normal quantiles are infinite.
    return Stream.generate(sobol::nextVector)
        .skip(1)
        .limit(MAX_PAIRS)
        .map(point -> Arrays.stream(point).map(StandardNormal::quantile).toArray())
        .toArray(double[][]::new);
  }

  static StateCloud of(Gaussian belief, Scales scales, int weekday, int points, DeskModel model) {
    double[][] root = belief.root();
    int pairs = Math.min((points + 1) / 2, NORMALS.length);
    double[][] states = new double[2 * pairs][];
    double[] slots = new double[Slot.LASTING];
    double[] gradient = new double[Slot.LASTING];
    double[] unused = new double[Slot.LASTING];
    double central = model.logMonthImplied(belief.mean, scales, gradient);
    for (int pair = 0; pair < pairs; pair++) {
      double[] normals = NORMALS[pair];
      for (int side = 0; side < 2; side++) {
        for (int i = 0; i < Slot.LASTING; i++) {
          double deviation = 0;
          for (int j = 0; j <= i; j++) {
            deviation += root[i][j] * normals[j];
          }
          slots[i] = belief.mean[i] + (side == 0 ? WIDENING : -WIDENING) * deviation;
        }
        slots[Slot.EXCITATION] =
            positive(
                belief.mean[Slot.EXCITATION],
                slots[Slot.EXCITATION],
                belief.covariance(Slot.EXCITATION, Slot.EXCITATION));
        // The filter pinned implied variance along a tangent. Far along it the curve bends away
        // from the quote, so the premium takes that up.
        double tangent = central;
        for (int i = 0; i < Slot.LASTING; i++) {
          tangent += gradient[i] * (slots[i] - belief.mean[i]);
        }
        Arrays.fill(unused, 0);
        slots[Slot.PREMIUM] += tangent - model.logMonthImplied(slots, scales, unused);
        states[2 * pair + side] = model.toState(slots, scales, weekday);
      }
    }
    double[] weights = new double[states.length];
    Arrays.fill(weights, 1.0 / states.length);
    return new StateCloud(states, weights);
  }

  /** Maps a normal draw to the log-normal one of the same rank, mean and variance. */
  private static double positive(double mean, double draw, double variance) {
    if (!(mean > 0 && variance > 0)) {
      return mean;
    }
    double logVariance = Math.min(MAX_LOG_VARIANCE, PortableMath.log(1 + variance / (mean * mean)));
    return mean
        * PortableMath.exp(
            (draw - mean) / WIDENING * Math.sqrt(logVariance / variance) - logVariance / 2);
  }
}
