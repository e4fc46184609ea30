package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.TruncatedNormal;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.kernels.heston.Branch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The joint density of a session's return and its closing variance, before the floor at zero, given
 * weighted points for the variance before: equations 6 and 7 of Dufays et al. (2022).
 *
 * <p>Without a jump each point gives one normal density. Jumps are rare and spread widely, so their
 * branch merges neighbouring points into a few normals, and integrates the jump's size exactly.
 */
final class NextVariance {
  /** A group holds this many points that matter, and any number that do not. */
  private static final int GROUP_SIZE = 5;

  private static final double MIN_LOG_WEIGHT_THAT_MATTERS = -7;

  /** A term this far under the largest, in logs, is left out of a sum. */
  private static final double NEGLIGIBLE = 14;

  /** A normal density narrower than this share of the grid's spacing would fall between points. */
  private static final double MIN_WIDTH = 0.7;

  /** A variance jump with a smaller mean is taken as none, since its formula would cancel. */
  private static final double MIN_JUMP = 1e-6;

  /**
   * One point's move on one branch, if the variance does not jump.
   *
   * @param error the return less its mean
   * @param errorVariance that error's variance
   * @param leverage the slope of the next variance on that error
   */
  private record Move(
      double error, double errorVariance, double leverage, double mean, double variance) {
    static Move of(Branch branch, double from) {
      double step = from * branch.stepVarianceSlope() + branch.stepVarianceBase();
      double total = step + branch.returnNoise();
      double error = branch.residual() - step * branch.returnSlope();
      double share = step / total;
      double rho = branch.correlation();
      double leverage = share * branch.volOfVol() * rho;
      return new Move(
          error,
          total,
          leverage,
          from * branch.persistence() + branch.inflow() + leverage * error,
          branch.volOfVol() * branch.volOfVol() * step * (1 - share * rho * rho));
    }
  }

  /**
   * A merged group on the jump branch. With d the closing variance less the mean, its log density
   * is logScale - precision d^2 / 2, and with variance jumps also z^2 / 2 + ln Phi(z), where z =
   * zBase + zSlope d.
   */
  private record JumpGroup(
      double logScale, double mean, double precision, double zBase, double zSlope) {}

  private final double spacing;
  private final boolean varianceJumps;
  private final double[] logScales;
  private final double[] means;
  private final double[] precisions;
  private final List<JumpGroup> groups = new ArrayList<>();
  private final double[] terms;
  private double jumpShare;

  /**
   * Takes the points in rising order.
   *
   * @param spacing of the grid that the density will be taken on, in volatility
   */
  NextVariance(
      double[] variances,
      double[] logWeights,
      Branch calm,
      Branch jump,
      double meanJump,
      double spacing) {
    this.spacing = spacing;
    varianceJumps = meanJump > MIN_JUMP;
    int count = variances.length;
    logScales = new double[count];
    means = new double[count];
    precisions = new double[count];
    terms = new double[count + count / GROUP_SIZE + 1];
    for (int i = 0; i < count; i++) {
      Move move = Move.of(calm, variances[i]);
      means[i] = move.mean;
      precisions[i] = 1 / resolved(move.mean, move.variance);
      logScales[i] =
          logWeights[i]
              + calm.logProbability()
              - 0.5 * move.error * move.error / move.errorVariance
              + 0.5 * PortableMath.log(precisions[i] / move.errorVariance)
              - 2 * StandardNormal.LOG_SQRT_2PI;
    }
    int from = 0;
    int size = 0;
    for (int to = 1; to <= count && Double.isFinite(jump.logProbability()); to++) {
      size += logWeights[to - 1] > MIN_LOG_WEIGHT_THAT_MATTERS ? 1 : 0;
      if (size == GROUP_SIZE || to == count) {
        groups.add(merge(variances, logWeights, from, to, jump, meanJump));
        from = to;
        size = 0;
      }
    }
  }

  /** The closing variance that one point leads to without a jump, on average. */
  static double expected(Branch calm, double from) {
    return Math.max(0, Move.of(calm, from).mean);
  }

  private double resolved(double mean, double variance) {
    double width = MIN_WIDTH * spacing * (2 * Math.sqrt(Math.max(0, mean)) + spacing);
    return Math.max(variance, width * width);
  }

  /** Merges points, weighted as they would be if the variance jump had its mean size. */
  private JumpGroup merge(
      double[] variances, double[] logWeights, int from, int to, Branch jump, double meanJump) {
    double shift = jump.jumpSlope() * meanJump;
    for (int i = from; i < to; i++) {
      Move move = Move.of(jump, variances[i]);
      terms[i - from] =
          logWeights[i] + StandardNormal.logDensity(move.error - shift, move.errorVariance);
    }
    double logMass = Weights.normaliseLogs(terms, to - from) + jump.logProbability();
    double centre = 0;
    double squares = 0;
    for (int i = from; i < to; i++) {
      centre += terms[i - from] * variances[i];
      squares += terms[i - from] * variances[i] * variances[i];
    }
    Move move = Move.of(jump, centre);
    double spread = jump.persistence() * jump.persistence() * (squares - centre * centre);
    double precision = 1 / resolved(move.mean, move.variance + spread);
    double logScale = logMass + StandardNormal.logDensity(0, 1 / precision);
    if (!varianceJumps) {
      return new JumpGroup(logScale, move.mean, precision, 0, 0);
    }
    // A jump J lowers the return's error by rho_J J, and so raises the variance by gain J. The log
    // of the integrand is then quadratic in J, with this curvature.
    double gain = 1 - move.leverage * jump.jumpSlope();
    double pull = jump.jumpSlope() / move.errorVariance;
    double root = Math.sqrt(pull * jump.jumpSlope() + gain * gain * precision);
    double withoutShift = shift * (shift - 2 * move.error) / (2 * move.errorVariance);
    return new JumpGroup(
        logScale + withoutShift + StandardNormal.LOG_SQRT_2PI - PortableMath.log(meanJump * root),
        move.mean,
        precision,
        (pull * move.error - 1 / meanJump) / root,
        gain * precision / root);
  }

  /** The log of the density at a closing variance, times a width. */
  double logMass(double variance, double width) {
    int count = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (JumpGroup group : groups) {
      double gap = variance - group.mean;
      double term = group.logScale - 0.5 * group.precision * gap * gap;
      if (varianceJumps) {
        double z = group.zBase + group.zSlope * gap;
        term += 0.5 * z * z + TruncatedNormal.logCdf(z);
      }
      terms[count++] = term;
      largest = term > largest ? term : largest;
    }
    int found = Arrays.binarySearch(means, variance);
    int above = found < 0 ? -found - 1 : found;
    // The terms fall away on both sides of a peak near the point that leads here.
    for (int step = -1; step <= 1; step += 2) {
      double last = Double.NEGATIVE_INFINITY;
      for (int i = step < 0 ? above - 1 : above; i >= 0 && i < means.length; i += step) {
        double gap = variance - means[i];
        double term = logScales[i] - 0.5 * precisions[i] * gap * gap;
        if (term < last && term < largest - NEGLIGIBLE) {
          break;
        }
        terms[count++] = term;
        largest = term > largest ? term : largest;
        last = term;
      }
    }
    return logSum(count, largest, width);
  }

  /** The log of the mass under zero. A variance that has jumped is taken never to end there. */
  double logMassAtZero() {
    int count = 0;
    for (JumpGroup group : groups) {
      terms[count++] =
          varianceJumps
              ? Double.NEGATIVE_INFINITY
              : logMassUnderZero(group.logScale, group.mean, group.precision);
    }
    for (int i = 0; i < means.length; i++) {
      terms[count++] = logMassUnderZero(logScales[i], means[i], precisions[i]);
    }
    return logSum(count, Arrays.stream(terms, 0, count).max().orElseThrow(), 1);
  }

  private static double logMassUnderZero(double logScale, double mean, double precision) {
    return logScale
        - StandardNormal.logDensity(0, 1 / precision)
        + TruncatedNormal.logCdf(-mean * Math.sqrt(precision));
  }

  /** The jump branch's share of the mass that was last asked for. */
  double jumpShare() {
    return jumpShare;
  }

  private double logSum(int count, double largest, double factor) {
    double sum = 0;
    double jumped = 0;
    for (int i = 0; i < count; i++) {
      sum += terms[i] > largest - NEGLIGIBLE ? PortableMath.exp(terms[i] - largest) : 0;
      jumped = i < groups.size() ? sum : jumped;
    }
    jumpShare = jumped / sum;
    return largest + PortableMath.log(sum * factor);
  }
}
