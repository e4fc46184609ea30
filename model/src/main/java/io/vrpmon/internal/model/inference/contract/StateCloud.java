package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.SystematicResampler;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * A distribution of the state, as weighted points. A filter whose particles are Gaussians spreads
 * each over several.
 *
 * @param states one state a row
 * @param weights summing to 1
 */
public record StateCloud(double[][] states, double[] weights) {
  public static StateCloud equallyWeighted(double[][] states) {
    double[] weights = new double[states.length];
    Arrays.fill(weights, 1.0 / states.length);
    return new StateCloud(states, weights);
  }

  public int size() {
    return weights.length;
  }

  public double mean(ToDoubleFunction<double[]> function) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        sum += weights[i] * function.applyAsDouble(states[i]);
      }
    }
    return sum;
  }

  /** Equally weighted states. The rows are shared with this cloud. */
  public double[][] resample(int count, double uniform) {
    int[] ancestors = new int[count];
    SystematicResampler.resample(weights, weights.length, uniform, ancestors);
    double[][] drawn = new double[count][];
    Arrays.setAll(drawn, i -> states[ancestors[i]]);
    return drawn;
  }
}
