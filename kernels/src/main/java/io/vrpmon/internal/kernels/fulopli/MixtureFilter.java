package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The default filter of the Fulop-Li models. A particle is a weighted Gaussian in variance and
 * intensity, given a history of jumps. That idea is from Fulop and Li (2015, section 3.1), but the
 * algorithm is our own: {@code docs/models/fulop-li-filter.md} has its equations, F1 to F21.
 *
 * <p>A step is {@link #weigh}, then any questions about that step, then {@link #reduce}. It
 * allocates nothing.
 */
public final class MixtureFilter {
  /** The numbers for each particle in {@link #particles}: its weight, v, l, P_vv, P_vl and P_ll. */
  public static final int MOMENTS = 6;

  /**
   * The quotes' density is expanded again, and the branches weighed again, if the mixture's mean is
   * far from the last expansion. This bounds the passes.
   */
  private static final int MAX_PASSES = 6;

  private final Supplier<BranchKernel> kernels;
  private final Coefficients model;
  private final double compensator;
  private final Gaussians particles;
  private final Branches branches;
  private final QuoteLikelihood likelihood;
  private final Reduction reduction;
  private final int limit;

  /**
   * The index of the heaviest particle, and so of its branch without a jump: the reference branch.
   */
  private int reference;

  private double total;
  private double meanV;
  private double meanL;

  /** A filter with no particles yet, which will keep at most {@code limit}. */
  public MixtureFilter(Coefficients model, int limit, int jumpNodes) {
    this(BranchKernels::next, model, limit, jumpNodes);
  }

  MixtureFilter(Supplier<BranchKernel> kernels, Coefficients model, int limit, int jumpNodes) {
    this.kernels = kernels;
    this.model = model;
    this.limit = limit;
    compensator = model.compensator();
    particles = new Gaussians(limit);
    branches = new Branches(limit);
    likelihood = new QuoteLikelihood(model.measurementSd());
    reduction = new Reduction(limit, jumpNodes);
  }

  /** Starts from the {@link StartMixture} with these means. */
  public void start(double variance, double intensity) {
    setParticles(StartMixture.ofUnitMeans(limit));
    for (int i = 0; i < particles.size; i++) {
      particles.v[i] *= variance;
      particles.l[i] *= intensity;
      particles.pvv[i] *= variance * variance;
      particles.pll[i] *= intensity * intensity;
    }
  }

  public boolean isEmpty() {
    return particles.size == 0;
  }

  /** A copy of the state, {@link #MOMENTS} numbers a particle. The weights sum to about one. */
  public double[] particles() {
    double[][] columns = particles.columns();
    double[] rows = new double[particles.size * MOMENTS];
    Arrays.setAll(rows, at -> columns[at % MOMENTS][at / MOMENTS]);
    return rows;
  }

  /** Replaces the particles by rows that {@link #particles} gave. */
  public void setParticles(double[] rows) {
    if (rows.length % MOMENTS != 0 || rows.length > limit * MOMENTS) {
      throw new IllegalArgumentException(
          rows.length + " numbers are not " + limit + " particles or fewer");
    }
    double[][] columns = particles.columns();
    for (int at = 0; at < rows.length; at++) {
      columns[at % MOMENTS][at / MOMENTS] = rows[at];
    }
    particles.size = rows.length / MOMENTS;
  }

  /**
   * Branches every particle over a step and weighs the branches by the data.
   *
   * @param logReturn NaN if missing
   * @return the log density of the data; negative infinity if the state overflowed, in which case
   *     the filter must be started again
   */
  public double weigh(double years, double logReturn, Quotes quotes) {
    BranchKernel kernel = kernels.get();
    predict(kernel, years, logReturn);
    reference = particles.heaviest();
    likelihood.fit(quotes, branches.prior, reference);
    double logDensity = update(kernel);
    for (int pass = 1; pass < MAX_PASSES && likelihood.moveTo(quotes, meanV, meanL); pass++) {
      logDensity = update(kernel);
    }
    if (!Double.isFinite(logDensity + meanV + meanL)) {
      return Double.NEGATIVE_INFINITY;
    }
    return Double.isNaN(logReturn) && quotes.size == 0 ? 0 : logDensity;
  }

  /** The probability that the step just weighed held a jump. */
  public double jumpProbability() {
    double sum = 0;
    for (int i = particles.size; i < 2 * particles.size; i++) {
      sum += branches.posterior.weight[i];
    }
    return Math.min(sum / total, 1);
  }

  /**
   * The conditional effective sample size (Zhou, Johansen and Aston, 2016) of the step just
   * weighed: what would be left of the particle limit, had the particles been equally weighted
   * copies.
   */
  public double effectiveSize() {
    double[] weights = branches.posterior.weight;
    double sum = 0;
    for (int i = 0; i < particles.size; i++) {
      double share = (weights[i] + weights[particles.size + i]) / total;
      sum += share * share / particles.weight[i];
    }
    return Math.max(1, Math.min(limit / sum, limit));
  }

  /**
   * Makes the branches just weighed into the next particles (F19 to F21), with random numbers from
   * {@code key}.
   */
  public void reduce(long key) {
    reduction.reduce(branches, reference, total, key, particles);
  }

  /** F1 to F10: branches, observes the return and moves to the end of the step. */
  private void predict(BranchKernel kernel, double years, double logReturn) {
    Branches b = branches;
    int size = 2 * particles.size;
    b.prior.size = size;
    b.posterior.size = size;
    kernel.branch(particles, b, 0, 0, years);
    kernel.branch(particles, b, particles.size, 1, years);
    if (Double.isNaN(logReturn)) {
      Arrays.fill(b.residual, 0, size, 0);
      Arrays.fill(b.diffusionShare, 0, size, 0);
      Arrays.fill(b.logStudentBase, 0, size, 0);
      Arrays.fill(b.studentPower, 0, size, 0);
    } else {
      kernel.observeReturn(b, model, compensator, years, logReturn);
      kernel.log(b.studentBase, b.logStudentBase, size);
    }
    kernel.moveVariance(b, scales(kernel, b.prior.v, model.variance()), model, years);
    kernel.moveIntensity(b, scales(kernel, b.prior.l, model.intensity()), model, years);
  }

  /** The states to the power of half the elasticity, as {@link Diffusion#scale} gives them. */
  private double[] scales(BranchKernel kernel, double[] states, Diffusion law) {
    if (law.elasticity() == 2) {
      return states;
    }
    int size = branches.prior.size;
    double[] scales = branches.scale;
    if (law.elasticity() == 1) {
      for (int i = 0; i < size; i++) {
        scales[i] = Math.sqrt(states[i]);
      }
    } else {
      double[] logs = branches.logScale;
      double power = law.elasticity() / 2;
      kernel.log(states, logs, size);
      for (int i = 0; i < size; i++) {
        logs[i] *= power;
      }
      kernel.exp(logs, 0, scales, 0, size);
    }
    return scales;
  }

  /** F13 to F18: observes the quotes, and returns the log density of the session's data. */
  private double update(BranchKernel kernel) {
    Branches b = branches;
    Gaussians p = b.posterior;
    int first = particles.size;
    kernel.observeQuotes(b, likelihood);
    kernel.locateJump(b, first, likelihood, model.varianceJumpMean());
    kernel.exp(b.logNormalKernel, 0, b.normalKernel, first, p.size);
    kernel.truncateJump(b, first);
    kernel.addJump(b, first);
    Gaussians prior = b.prior;
    kernel.locateSkew(b, likelihood, prior.pvv, prior.pvl);
    kernel.addSkew(b, prior.v, prior.pvv, b.skewOfV);
    kernel.locateSkew(b, likelihood, prior.pvl, prior.pll);
    kernel.addSkew(b, prior.l, prior.pll, b.skewOfL);
    double maxExponent = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < p.size; i++) {
      if (b.exponent[i] > maxExponent) {
        maxExponent = b.exponent[i];
      }
    }
    kernel.exp(b.exponent, maxExponent, b.weightFactor, 0, p.size);
    sumWeights(p, b.weightFactor);
    double fit = likelihood.value + maxExponent;
    // No state can fit the quotes better than perfectly, and F17 adds less than 2. A higher value
    // is rounding error from states of absurd size.
    return fit > likelihood.maxLogDensity + 2 ? Double.NaN : fit + PortableMath.log(total);
  }

  /** F18. The sums run in index order, so that no vector width changes their rounding. */
  private void sumWeights(Gaussians p, double[] factors) {
    double sum = 0;
    double sumV = 0;
    double sumL = 0;
    for (int i = 0; i < p.size; i++) {
      double weight = p.weight[i] * factors[i];
      p.weight[i] = weight;
      sum += weight;
      sumV += weight * p.v[i];
      sumL += weight * p.l[i];
    }
    total = sum;
    meanV = sumV / sum;
    meanL = sumL / sum;
  }
}
