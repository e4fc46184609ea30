package io.vrpmon.internal.kernels.desk;

/**
 * How one factor moves over a step (equation 3).
 *
 * @param constant added at every step, which gives the factor its mean
 * @param variance of its own noise in a calm session
 * @param isTurbulent whether {@link BranchLaw#noise} applies to it
 * @param leverage its loading on the shock times the market's leverage
 * @param feedback its loading on the session's own log variance
 * @param jump added in a session with a jump
 */
public record Factor(
    double persistence,
    double constant,
    double variance,
    boolean isTurbulent,
    double leverage,
    double feedback,
    double jump) {

  /** A factor that does not move. */
  static final Factor CONSTANT = new Factor(1, 0, 0, false, 0, 0, 0);

  /** The variance of its own noise on a branch. */
  public double varianceOn(BranchLaw branch) {
    return isTurbulent ? variance * branch.noise() : variance;
  }
}
