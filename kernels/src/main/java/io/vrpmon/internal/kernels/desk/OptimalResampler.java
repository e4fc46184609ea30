package io.vrpmon.internal.kernels.desk;

/**
 * Fearnhead and Clifford's (2003) resampling of a discrete set (equation 14). Heavy Gaussians are
 * kept as they are, light ones are thinned without bias, and none is kept twice.
 */
public final class OptimalResampler {
  /**
   * The threshold is at least one place's share of the weight, divided by this. A calm session then
   * needs about three Gaussians, and only a doubtful one fills the places.
   */
  private static final double RESOLUTION = 8;

  private final int[] chosen;

  /** Keeps at most this many. */
  public OptimalResampler(int limit) {
    chosen = new int[limit];
  }

  /**
   * Fills {@code kept} from a bank whose weights sum to 1.
   *
   * @return how many equally weighted particles would be as fine, up to the limit
   */
  public double resample(GaussianBank from, double uniform, GaussianBank kept) {
    double threshold =
        Math.max(threshold(from.weight, from.size), 1 / (RESOLUTION * chosen.length));
    double comb = uniform * threshold;
    int count = 0;
    for (int i = 0; i < from.size && count < chosen.length; i++) {
      double weight = from.weight[i];
      if (weight > threshold) {
        chosen[count++] = i;
        continue;
      }
      comb -= weight;
      if (comb < 0) {
        comb += threshold;
        chosen[count++] = i;
      }
    }
    kept.select(from, chosen, count);
    for (int i = 0; i < count; i++) {
      kept.weight[i] = Math.max(kept.weight[i], threshold);
    }
    return Math.min(chosen.length, 1 / threshold);
  }

  /** The weight at which the light Gaussians, each raised to it, just fill the places left. */
  private double threshold(double[] weights, int count) {
    double threshold = Double.POSITIVE_INFINITY;
    int known = -1;
    while (true) {
      int heavy = 0;
      double light = 0;
      for (int i = 0; i < count; i++) {
        if (weights[i] > threshold) {
          heavy++;
        } else {
          light += weights[i];
        }
      }
      if (heavy <= known || heavy >= chosen.length) {
        return threshold;
      }
      known = heavy;
      threshold = light / (chosen.length - heavy);
    }
  }
}
