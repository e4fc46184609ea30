package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;

/** Decides Metropolis-Hastings proposals and counts the outcomes. */
public final class AcceptanceRate {
  private int proposed;
  private int accepted;

  /**
   * The probability of accepting a proposal. A ratio of NaN, which two impossible points give, is
   * never accepted.
   */
  public static double chance(double logRatio) {
    return Double.isNaN(logRatio) ? 0 : PortableMath.exp(Math.min(0, logRatio));
  }

  public boolean decide(double chance, RandomStream random) {
    boolean accept = random.uniform() < chance;
    proposed++;
    accepted += accept ? 1 : 0;
    return accept;
  }

  public int proposed() {
    return proposed;
  }

  public double rate() {
    return accepted / (double) Math.max(1, proposed);
  }
}
