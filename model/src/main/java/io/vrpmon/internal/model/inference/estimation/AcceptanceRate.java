package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;

/** Decides Metropolis-Hastings proposals and counts the outcomes. */
final class AcceptanceRate {
  private int proposed;
  private int accepted;

  /** NaN, from two impossible points, gives no chance. */
  static double chance(double logRatio) {
    return Double.isNaN(logRatio) ? 0 : PortableMath.exp(Math.min(0, logRatio));
  }

  boolean decide(double chance, RandomStream random) {
    boolean accept = random.uniform() < chance;
    proposed++;
    accepted += accept ? 1 : 0;
    return accept;
  }

  int proposed() {
    return proposed;
  }

  double rate() {
    return accepted / (double) Math.max(1, proposed);
  }
}
