package io.vrpmon.internal.kernels.desk;

/**
 * One kind of session, given which the step is close to linear and Gaussian (equation 2).
 *
 * @param isJump whether it is one of the kinds that come at the jump intensity
 * @param share its probability among the jumps, or among the other kinds
 * @param sessionMean with {@code sessionVariance}, the law of the session's own log variance u
 * @param shockMean with {@code shockVariance}, the law of the standardised return z
 * @param noise multiplies the variance of the turbulent factors' own noise
 * @param excitation what it adds to the intensity, in jumps a year
 * @param realizedMean with {@code realizedVariance}, the law of log realized variance's error
 */
public record BranchLaw(
    boolean isJump,
    double share,
    Close close,
    double sessionMean,
    double sessionVariance,
    double shockMean,
    double shockVariance,
    double noise,
    double excitation,
    double realizedMean,
    double realizedVariance) {

  /** What the closing price is worth. A return to a price that is not right says nothing. */
  public enum Close {
    RIGHT,
    /** A wrong print, so the next return takes the error back. */
    WRONG,
    /** On a new footing for good, as after a split that the data do not allow for. */
    SHIFTED
  }
}
