package io.vrpmon.internal.kernels.fulopli;

/**
 * The passes that one step makes over its branches, in their order. The numbers F1 to F19 are the
 * equations of {@code docs/models/fulop-li-filter.md}.
 *
 * <p>No pass combines two branches, so the scalar and vector versions give the same bits. A vector
 * pass may write past the last branch, into {@link Gaussians#SLACK}.
 */
interface BranchKernel {
  /** The floor on T of F14. A session without quotes would otherwise make it zero. */
  double MIN_PRECISION = 1e-20;

  double SQRT_TWO_PI = 2.5066282746310002;

  /*
   * The normal hazard rate is z + 1 / (z + g(z)), with g(z) = 2 / (z + 3 / (z + ...)). These are
   * the numerator and denominator of a minimax fit to g, good to 1.3e-7 of it for all z >= 0.
   */
  double N0 = 583.8121845410544;
  double N1 = 370.53973634315065;
  double N2 = 119.38835753031276;
  double N3 = 21.775901389590977;
  double N4 = 2;
  double D0 = 465.8146712529578;
  double D1 = 455.1708541573215;
  double D2 = 218.14029259700482;
  double D3 = 62.68872515285178;
  double D4 = 10.887998628977428;

  /**
   * F1 and F2: starts a branch from each particle, at {@code offset}, on which a jump comes ({@code
   * jump} is 1) or does not (0). Either is evidence about the intensity, and so about the variance.
   */
  void branch(Gaussians particles, Branches to, int offset, double jump, double years);

  /**
   * F3 to F7: conditions on the return. Its variance is taken as inverse gamma, so the return is
   * Student's t, and its size informs the state as well as its sign.
   */
  void observeReturn(
      Branches branches, Coefficients model, double compensator, double years, double logReturn);

  /**
   * F8 and F9: moves the variance to the end of the step, leaving out its jump.
   *
   * @param scales each branch's mean variance to the power of half the elasticity
   */
  void moveVariance(Branches branches, double[] scales, Coefficients model, double years);

  /** F10: moves the intensity to the end of the step, with {@code scales} as for the variance. */
  void moveIntensity(Branches branches, double[] scales, Coefficients model, double years);

  /** F13: the Kalman update on the quotes, as if every variance jump had size zero. */
  void observeQuotes(Branches branches, QuoteLikelihood quotes);

  /**
   * F14: finds the truncated normal that is the posterior of the variance jump's size. The jump
   * branches are those from {@code first} on.
   */
  void locateJump(Branches branches, int first, QuoteLikelihood quotes, double jumpMean);

  /** F15: integrates the jump's size out of the weight, and finds its mean and variance. */
  void truncateJump(Branches branches, int first);

  /** F16: adds the jump's mean and variance to the state's. */
  void addJump(Branches branches, int first);

  /**
   * Finds s, j and D of F17 for one factor, whose column of the covariance before the quotes is
   * given.
   */
  void locateSkew(Branches branches, QuoteLikelihood quotes, double[] columnV, double[] columnL);

  /**
   * F17: corrects the update for that factor's skew. Its shocks shrink as it falls, so its lower
   * tail is thinner than a Gaussian's and its upper tail is fatter.
   */
  void addSkew(Branches branches, double[] means, double[] variances, double[] skews);

  /** Sets {@code to[i] = exp(from[i] - offset)}. */
  void exp(double[] from, double offset, double[] to, int start, int end);

  /** Sets {@code to[i] = log(from[i])}. */
  void log(double[] from, double[] to, int end);
}
