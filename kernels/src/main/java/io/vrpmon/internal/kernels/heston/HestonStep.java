package io.vrpmon.internal.kernels.heston;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Simd;
import io.vrpmon.internal.kernels.StandardNormal;
import java.util.Arrays;

/**
 * The fully adapted particle step: weigh every particle and branch by the return, resample
 * systematically, then draw each survivor's next variance given that return. It holds work space
 * only, and allocates nothing for a particle.
 */
public final class HestonStep {
  /**
   * What a step found.
   *
   * @param logDensity the log density of the return
   * @param jumpProbability the jump branch's share of the weight
   * @param firstWithJump new particles from this index on took the jump branch
   */
  public record Result(
      double logDensity, double jumpProbability, double effectiveSize, int firstWithJump) {}

  /** Below this total the weights, or their squares, may have underflowed. */
  private static final double MIN_TOTAL = 1e-120;

  /** Adding this leaves the nearest integer in a double's low bits. */
  private static final double ROUNDING_SHIFT = 0x1.8p52;

  private static final int MIN_NORMALS = 128;

  private final HestonKernel kernel;
  private final int count;
  private final Candidates candidates;
  private final double[] noJumps;
  private final double[] normals;
  private final int[] ancestors;

  public HestonStep(int particles, boolean jumps) {
    this(Simd.enabled() ? new VectorHestonKernel() : new ScalarHestonKernel(), particles, jumps);
  }

  HestonStep(HestonKernel kernel, int particles, boolean jumps) {
    this.kernel = kernel;
    count = particles;
    candidates = new Candidates(jumps ? 2 * count : count);
    noJumps = new double[count];
    normals = new double[Math.max(MIN_NORMALS, Integer.highestOneBit(count / 6))];
    ancestors = new int[count + 2];
  }

  /**
   * Moves the variances in place; they come out equally weighted.
   *
   * @param logWeights the logs of incoming weights whose mean is 1
   * @param jump unused by a step built without jumps
   * @param jumps each particle's variance jump, should it take the jump branch
   */
  public Result advance(
      double[] variances,
      double[] logWeights,
      Branch noJump,
      Branch jump,
      double[] jumps,
      long key) {
    double[] weights = candidates.weight;
    kernel.predict(noJump, variances, logWeights, noJumps, candidates, 0);
    if (weights.length > count) {
      kernel.predict(jump, variances, logWeights, jumps, candidates, count);
    }
    double maxExponent = 0;
    kernel.exponentiate(candidates, maxExponent);
    double squares = accumulate(weights, candidates.scale);
    if (weights[weights.length - 1] < MIN_TOTAL) {
      maxExponent = Arrays.stream(candidates.exponent).max().orElseThrow();
      kernel.exponentiate(candidates, maxExponent);
      squares = accumulate(weights, candidates.scale);
    }
    double total = weights[weights.length - 1];
    int firstWithJump = resample(weights, total, new RandomStream(key).uniform());
    new RandomStream(RandomStream.derive(key, 0)).normals(normals, normals.length);
    move(variances);
    return new Result(
        maxExponent + PortableMath.log(total / count) - StandardNormal.LOG_SQRT_2PI,
        (total - weights[count - 1]) / total,
        Math.min(count, total * total / squares),
        firstWithJump);
  }

  /**
   * Scales the weights and replaces them by their running sums. Returns the sum of their squares.
   */
  private static double accumulate(double[] weights, double[] scales) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < weights.length; i++) {
      double weight = weights[i] * scales[i];
      squares += weight * weight;
      sum += weight;
      weights[i] = sum;
    }
    return squares;
  }

  /**
   * Systematic resampling without the search, whose branches cannot be predicted. Each candidate
   * marks the place of its first child; one with no child is overwritten by the next.
   */
  private int resample(double[] sums, double total, double uniform) {
    int last = sums.length - 1;
    while (last > 0 && sums[last - 1] == total) {
      last--;
    }
    double scale = count / total;
    Arrays.fill(ancestors, 0);
    for (int j = 0; j < last; j++) {
      ancestors[children(sums[j], scale, uniform)] = j + 1;
    }
    return last < count ? count : Math.min(count, children(sums[count - 1], scale, uniform));
  }

  /**
   * How many children the candidates up to this running sum have: the whole part of sum times scale
   * plus the uniform. A cast would be slower.
   */
  private static int children(double sum, double scale, double uniform) {
    return (int) Double.doubleToRawLongBits(Math.fma(sum, scale, uniform - 0.5) + ROUNDING_SHIFT);
  }

  /**
   * Draws the survivors' next variances. Neighbours take opposite shocks, and a large cloud uses
   * each shock several times. Each particle's law is unchanged, so the likelihood stays unbiased,
   * and it is not measurably noisier.
   */
  private void move(double[] variances) {
    int ancestor = 0;
    int round = 2 * normals.length;
    for (int from = 0; from < count; from += round) {
      ancestor = movePairs(variances, from, Math.min(round, count - from) / 2, ancestor);
    }
    if (count % 2 == 1) {
      variances[count - 1] =
          child(Math.max(ancestor, ancestors[count - 1]), normals[count / 2 % normals.length]);
    }
    // This floors them at zero, in a form that the compiler vectorises.
    for (int i = 0; i < variances.length; i++) {
      variances[i] = 0.5 * (variances[i] + Math.abs(variances[i]));
    }
  }

  /** Uses each shock once. Takes and returns the ancestor of the last particle moved. */
  private int movePairs(double[] variances, int from, int pairs, int lastAncestor) {
    int ancestor = lastAncestor;
    for (int pair = 0; pair < pairs; pair++) {
      int first = from + 2 * pair;
      double shock = normals[pair];
      ancestor = Math.max(ancestor, ancestors[first]);
      variances[first] = child(ancestor, shock);
      ancestor = Math.max(ancestor, ancestors[first + 1]);
      variances[first + 1] = child(ancestor, -shock);
    }
    return ancestor;
  }

  private double child(int ancestor, double shock) {
    return Math.fma(candidates.sd[ancestor], shock, candidates.mean[ancestor]);
  }
}
