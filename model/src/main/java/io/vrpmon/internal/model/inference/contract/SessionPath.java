package io.vrpmon.internal.model.inference.contract;

/** What happened in one simulated session. Mutable, so that a simulation allocates nothing. */
public final class SessionPath {
  public double logReturn;

  /** The session's average spot variance, annualised. */
  public double diffusiveVariance;

  /** The sum of squared return jumps, annualised. */
  public double jumpVariation;

  public int jumps;

  /**
   * Annualised, on the scale of the input and with its noise. A model that does not observe it
   * leaves it NaN.
   */
  public double realizedVariance = Double.NaN;

  /** For a model that observes both measures. */
  public double logRealizedOverBipower;

  public double quadraticVariation() {
    return diffusiveVariance + jumpVariation;
  }
}
