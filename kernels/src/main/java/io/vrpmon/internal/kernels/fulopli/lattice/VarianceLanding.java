package io.vrpmon.internal.kernels.fulopli.lattice;

import static io.vrpmon.internal.kernels.StandardNormal.LOG_SQRT_2PI;
import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.TruncatedNormal;
import io.vrpmon.internal.kernels.fulopli.BranchKernels;
import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;

/**
 * Where each point's variance lands, jointly with the session's return. Of n points, branch i
 * continues point i without a jump, and its landing is normal. Branch n + i has a jump, which adds
 * an exponential size to that normal.
 */
final class VarianceLanding {
  /** The mean jump is at least this share of the normal's sd, or rounding would spoil their sum. */
  private static final double MIN_JUMP_TO_SD = 1e-5;

  private final Coefficients model;
  private final double compensator;
  private int size;
  private double[] mean = new double[0];
  private double[] inverseSd = new double[0];

  /** The logarithm of a branch's weight given the return, and of that over its density's scale. */
  private double[] logMass = new double[0];

  private double[] logHeight = new double[0];
  private double[] sdOverJump = new double[0];
  private double[] terms = new double[0];
  private double centre;
  private double effectiveShare;

  VarianceLanding(Coefficients model) {
    this.model = model;
    compensator = model.compensator();
  }

  /** Conditions both branches of every point on the return, which is NaN if missing. */
  void from(Points points, double years, double logReturn) {
    size = points.size;
    if (mean.length < 2 * size + BranchKernels.SLACK) {
      mean = new double[4 * size + BranchKernels.SLACK];
      inverseSd = new double[mean.length];
      logMass = new double[mean.length];
      logHeight = new double[mean.length];
      sdOverJump = new double[mean.length];
      terms = new double[mean.length];
    }
    Diffusion law = model.variance();
    for (int i = 0; i < size; i++) {
      double v = points.v[i];
      double chance = Coefficients.jumpChance(points.l[i], years);
      double sd = law.volatility() * law.scale(v) * Math.sqrt(years);
      double excess = logReturn - (model.drift() - v / 2 - compensator * points.l[i]) * years;
      for (int jump = 0; jump < 2; jump++) {
        int b = jump * size + i;
        double mass = points.weight[i] * (jump == 1 ? chance : 1 - chance);
        double squares = 0;
        double shock = 0;
        double unexplained = 1;
        if (!Double.isNaN(logReturn)) {
          double residual = excess - jump * model.returnJumpMean();
          double precision = 1 / (v * years + jump * model.returnJumpSd() * model.returnJumpSd());
          double loading = model.correlation() * Math.sqrt(v * years);
          mass *= Math.sqrt(precision / (2 * Math.PI));
          squares = residual * residual * precision;
          shock = loading * residual * precision;
          unexplained -= loading * loading * precision;
        }
        mean[b] = v + law.meanReversion() * (law.level() - v) * years + sd * shock;
        inverseSd[b] = 1 / (sd * Math.sqrt(unexplained));
        terms[b] = mass;
        logMass[b] = -squares / 2;
      }
    }
    BranchKernels.log(terms, logHeight, 2 * size);
    for (int b = 0; b < 2 * size; b++) {
      logMass[b] += logHeight[b];
      double jumpRate = Math.min(1 / model.varianceJumpMean(), inverseSd[b] / MIN_JUMP_TO_SD);
      sdOverJump[b] = jumpRate / inverseSd[b];
      terms[b] = b < size ? inverseSd[b] : jumpRate;
    }
    BranchKernels.log(terms, logHeight, 2 * size);
    for (int b = 0; b < 2 * size; b++) {
      logHeight[b] += logMass[b] - (b < size ? LOG_SQRT_2PI : 0);
    }
    summarise(points);
  }

  private void summarise(Points points) {
    System.arraycopy(logMass, 0, terms, 0, 2 * size);
    BranchKernels.expBelowLargest(terms, 2 * size);
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < size; i++) {
      double mass = terms[i] + terms[size + i];
      total += mass;
      sum += terms[i] * mean[i] + terms[size + i] * mean[size + i];
      squares += mass * mass / points.weight[i];
    }
    centre = sum / total;
    effectiveShare = total * total / squares;
  }

  /** The mean landing given the return, with no variance jump. It may be negative. */
  double centre() {
    return centre;
  }

  /** The share of equally weighted particles that the return would leave effective. */
  double effectiveShare() {
    return effectiveShare;
  }

  /**
   * Sums by column the branches' densities of landing at this variance. At the floor they are the
   * probabilities of landing under it.
   *
   * @param sums receives each column's sum without a jump, and then each one's with a jump
   * @return the logarithm of the factor by which the sums must be multiplied
   */
  double at(double variance, int[] columnStarts, double[] sums) {
    if (variance == FLOOR) {
      findFloorMasses();
    } else {
      for (int b = 0; b < size; b++) {
        double z = (variance - mean[b]) * inverseSd[b];
        terms[b] = logHeight[b] - z * z * 0.5;
      }
      for (int b = size; b < 2 * size; b++) {
        terms[b] = logHeight[b] + logJumpKernel(b, (variance - mean[b]) * inverseSd[b]);
      }
    }
    double logScale = BranchKernels.expBelowLargest(terms, 2 * size);
    int columns = columnStarts.length - 1;
    for (int c = 0; c < columns; c++) {
      double calm = 0;
      double jumped = 0;
      for (int i = columnStarts[c]; i < columnStarts[c + 1]; i++) {
        calm += terms[i];
        jumped += terms[size + i];
      }
      sums[c] = calm;
      sums[columns + c] = jumped;
    }
    return logScale;
  }

  /** The log density of a normal plus an exponential, times the exponential's mean. */
  private double logJumpKernel(int b, double z) {
    double ratio = sdOverJump[b];
    return ratio * (ratio * 0.5 - z) + TruncatedNormal.logCdf(z - ratio);
  }

  private void findFloorMasses() {
    for (int b = 0; b < 2 * size; b++) {
      double z = (FLOOR - mean[b]) * inverseSd[b];
      double logUnder = TruncatedNormal.logCdf(z);
      terms[b] = logMass[b] + logUnder;
      if (b >= size) {
        // The kernel is also the probability that the normal is under the floor and the sum is not.
        double staysUnder = 1 - PortableMath.exp(logJumpKernel(b, z) - logUnder);
        terms[b] += PortableMath.log(Math.max(staysUnder, 0));
      }
    }
  }
}
