package io.vrpmon.internal.kernels.fulopli;

/**
 * The working arrays of one step, with the symbols of {@code docs/models/fulop-li-filter.md}. Of n
 * particles, branch i continues particle i without a jump and branch n + i with one.
 *
 * <p>Until the last pass a branch weighs {@code weight * exp(exponent)}. Factors that cannot
 * overflow, such as square roots, go straight into the weight, which saves taking their logarithms.
 */
final class Branches {
  /** The state given the return, and then moved to the end of the step. */
  final Gaussians prior;

  /** The state given the variance rates as well. */
  final Gaussians posterior;

  /** N, which is 1 on a jump branch and otherwise 0. */
  final double[] jump;

  /** The return less its mean: e of F3. */
  final double[] residual;

  /** The diffusion's share of the return's variance, f of F8; zero when there is no return. */
  final double[] diffusionShare;

  /** The return's density (F5) is proportional to this to the power {@link #studentPower}. */
  final double[] studentBase;

  final double[] logStudentBase;
  final double[] studentPower;
  final double[] exponent;

  /** A state's mean to the power of half its elasticity, which scales its shock. */
  final double[] scale;

  /** The logarithm of {@link #scale}, for elasticities other than 1 and 2. */
  final double[] logScale;

  /** The exponential of {@link #exponent} less the largest of them. */
  final double[] weightFactor;

  /** The vector kernel hands u' of F6 and r of F7 from one loop to the next in these two. */
  final double[] newTotal;

  final double[] regression;

  /** How far the posterior mean moves for one standard deviation of jump size: D / sqrt(T). */
  final double[] shiftV;

  final double[] shiftL;

  /** How far the mean of a part moves for one unit of its node: O of F19. */
  final double[] nodeSpacingV;

  final double[] nodeSpacingL;

  /** The point z0 of F14. The standardised jump size is the excess over it of a standard normal. */
  final double[] truncation;

  /** The value -z0^2 / 2, whose exponential is {@link #normalKernel}. */
  final double[] logNormalKernel;

  final double[] normalKernel;

  /** The mean and variance of the standardised jump size: E and W of F15. */
  final double[] sizeMean;

  final double[] sizeVariance;

  /**
   * Each factor's third cumulant is this times its variance squared over its mean: c of F9, F10.
   */
  final double[] skewOfV;

  final double[] skewOfL;

  /**
   * The quotes' pull along one factor, its curvature and the mean's response: s, j and D of F17.
   */
  final double[] skewScore;

  final double[] skewInformation;
  final double[] responseV;
  final double[] responseL;

  /** The vector kernel hands F17's multiples of D and D D' from one loop to the next in these. */
  final double[] skewShift;

  final double[] skewGrowth;

  Branches(int particles) {
    prior = new Gaussians(2 * particles);
    posterior = new Gaussians(2 * particles);
    int length = prior.v.length;
    jump = new double[length];
    residual = new double[length];
    diffusionShare = new double[length];
    studentBase = new double[length];
    logStudentBase = new double[length];
    studentPower = new double[length];
    exponent = new double[length];
    scale = new double[length];
    logScale = new double[length];
    weightFactor = new double[length];
    newTotal = new double[length];
    regression = new double[length];
    nodeSpacingV = new double[length];
    nodeSpacingL = new double[length];
    shiftV = new double[length];
    shiftL = new double[length];
    truncation = new double[length];
    logNormalKernel = new double[length];
    normalKernel = new double[length];
    sizeMean = new double[length];
    sizeVariance = new double[length];
    skewOfV = new double[length];
    skewOfL = new double[length];
    skewScore = new double[length];
    skewInformation = new double[length];
    responseV = new double[length];
    responseL = new double[length];
    skewShift = new double[length];
    skewGrowth = new double[length];
  }
}
