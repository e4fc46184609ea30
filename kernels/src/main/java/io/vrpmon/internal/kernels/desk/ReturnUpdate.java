package io.vrpmon.internal.kernels.desk;

import io.vrpmon.internal.kernels.Rows;
import java.util.Arrays;

/**
 * Weighs the return, which is the one measurement that is not linear. Its density is integrated
 * over the session's log variance h by Gauss-Hermite quadrature, and h and the shock are given the
 * moments that result (equation 10).
 */
final class ReturnUpdate {
  /** The return to a close that is not right has a Cauchy density of this scale. */
  private static final double BAD_CLOSE_SCALE = 0.1;

  /** Keeps a weight above zero, so that moments exist however unlikely the branch. */
  private static final double MIN_EXPONENT = -600;

  /** Keeps a variance positive when all the weight falls on one node. */
  private static final double MIN_VARIANCE = 1e-9;

  private static final double[] NODES = {
    -2.8569700138728056, -1.355626179974266, 0, 1.355626179974266, 2.8569700138728056
  };
  private static final double[] NODE_WEIGHTS = {
    0.011257411327720691, 0.2220759220056126, 8.0 / 15, 0.2220759220056126, 0.011257411327720691
  };

  /** The loadings of h: the four factors of variance and the session's own part. */
  private static final double[] LOG_VARIANCE = {1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1};

  private final Rows rows;
  private final Projection logVariance;
  private final double[] argument;
  private final double[] result;
  private final double[] excess;
  private final double[] inverseSd;
  private final double[] centre;
  private final double[] spread;
  private final double[] offset;
  private final double[] shock;

  /** Sums over the nodes of the weight times 1, d, d², z, z² and zd, where d is h less its mean. */
  private final double[][] sums = new double[6][];

  ReturnUpdate(Rows rows, Projection projection, int capacity) {
    this.rows = rows;
    logVariance = projection;
    argument = Rows.row(capacity);
    result = Rows.row(capacity);
    excess = Rows.row(capacity);
    inverseSd = Rows.row(capacity);
    centre = Rows.row(capacity);
    spread = Rows.row(capacity);
    offset = Rows.row(capacity);
    shock = Rows.row(capacity);
    Arrays.setAll(sums, sum -> Rows.row(capacity));
  }

  /**
   * Updates a bank whose shock slot still holds its branch's law.
   *
   * @param seen the return less its drift
   * @param sessionSd the square root of a whole session's length in years
   * @param slots the live slots but the shock
   */
  void weigh(GaussianBank bank, BranchLaw[] branches, double seen, double sessionSd, int[] slots) {
    int count = bank.size;
    for (int i = 0; i < count; i++) {
      // After a wrong close, what is known is the return over both sessions.
      excess[i] = seen + bank.carried[i];
      bank.covariance[Slot.SHOCK][Slot.SHOCK][i] += bank.carried[i] == 0 ? 0 : 1;
    }
    logVariance.of(bank, LOG_VARIANCE, slots);
    rows.scale(argument, -0.5, logVariance.mean, count);
    rows.exp(inverseSd, argument, count);
    rows.scale(inverseSd, 1 / sessionSd, inverseSd, count);
    placeNodes(bank);
    for (double[] sum : sums) {
      Arrays.fill(sum, 0, count, 0);
    }
    for (int node = 0; node < NODES.length; node++) {
      addNode(bank, NODES[node], NODE_WEIGHTS[node]);
    }
    takeMoments(bank, branches);
    logVariance.condition(bank, argument, result);
    for (int slot : slots) {
      rows.multiply(bank.covariance[Slot.SHOCK][slot], offset, logVariance.covariance[slot], count);
    }
  }

  /**
   * Centres the nodes near the posterior mode of h. For a shock of mean zero the mode is Lambert's
   * W of a known argument, and Winitzki's (2003) approximation of W is close enough.
   */
  private void placeNodes(GaussianBank bank) {
    int count = bank.size;
    double[] variance = logVariance.variance;
    double[] shockMean = bank.mean[Slot.SHOCK];
    double[] shockVariance = bank.covariance[Slot.SHOCK][Slot.SHOCK];
    rows.scale(argument, 0.5, variance, count);
    rows.exp(result, argument, count);
    for (int i = 0; i < count; i++) {
      double z = excess[i] * inverseSd[i];
      argument[i] =
          1 + argument[i] * z * z * result[i] / (shockVariance[i] + shockMean[i] * shockMean[i]);
    }
    rows.log(centre, argument, count);
    for (int i = 0; i < count; i++) {
      argument[i] = 1 + centre[i];
    }
    rows.log(result, argument, count);
    for (int i = 0; i < count; i++) {
      double lambert = centre[i] * (1 - result[i] / (2 + centre[i]));
      centre[i] = lambert - 0.5 * variance[i];
      spread[i] = Math.sqrt(variance[i] / (1 + lambert));
    }
  }

  private void addNode(GaussianBank bank, double node, double nodeWeight) {
    int count = bank.size;
    double[] variance = logVariance.variance;
    double[] shockMean = bank.mean[Slot.SHOCK];
    double[] shockVariance = bank.covariance[Slot.SHOCK][Slot.SHOCK];
    rows.scale(offset, node, spread, count);
    rows.addScaled(offset, 1, centre, count);
    rows.scale(argument, -0.5, offset, count);
    rows.exp(result, argument, count);
    rows.multiply(shock, result, inverseSd, count);
    rows.multiply(shock, shock, excess, count);
    for (int i = 0; i < count; i++) {
      double d = offset[i];
      double miss = shock[i] - shockMean[i];
      double exponent =
          0.5 * (node * node - d * d / variance[i] - d - miss * miss / shockVariance[i]);
      argument[i] = Math.max(MIN_EXPONENT, exponent);
    }
    rows.exp(result, argument, count);
    rows.scale(result, nodeWeight, result, count);
    rows.addScaled(sums[0], 1, result, count);
    rows.multiply(argument, result, offset, count);
    rows.addScaled(sums[1], 1, argument, count);
    rows.addProduct(sums[2], argument, offset, count);
    rows.multiply(argument, result, shock, count);
    rows.addScaled(sums[3], 1, argument, count);
    rows.addProduct(sums[4], argument, shock, count);
    rows.addProduct(sums[5], argument, offset, count);
  }

  /**
   * Sets the weights and the shock's moments. Leaves the two gains of h in {@code argument} and
   * {@code result}, and the shock's covariance with h over the prior variance of h in {@code
   * offset}.
   */
  private void takeMoments(GaussianBank bank, BranchLaw[] branches) {
    double[] shockMean = bank.mean[Slot.SHOCK];
    double[] shockVariance = bank.covariance[Slot.SHOCK][Slot.SHOCK];
    for (int i = 0; i < bank.size; i++) {
      bank.carried[i] = branches[i].close() == BranchLaw.Close.WRONG ? excess[i] : 0;
      if (branches[i].close() != BranchLaw.Close.RIGHT) {
        double squares = BAD_CLOSE_SCALE * BAD_CLOSE_SCALE + excess[i] * excess[i];
        bank.weight[i] *= BAD_CLOSE_SCALE / (Math.PI * squares);
        argument[i] = 0;
        result[i] = 0;
        offset[i] = 0;
        continue;
      }
      double prior = logVariance.variance[i];
      double inversePrior = 1 / prior;
      double inverseMass = 1 / sums[0][i];
      double d = sums[1][i] * inverseMass;
      double z = sums[3][i] * inverseMass;
      double posterior = sums[2][i] * inverseMass - d * d + MIN_VARIANCE;
      bank.weight[i] *=
          sums[0][i] * spread[i] * inverseSd[i] / Math.sqrt(2 * Math.PI * prior * shockVariance[i]);
      argument[i] = d * inversePrior;
      result[i] = (posterior - prior) * inversePrior * inversePrior;
      offset[i] = (sums[5][i] * inverseMass - z * d) * inversePrior;
      shockMean[i] = z;
      shockVariance[i] = sums[4][i] * inverseMass - z * z + MIN_VARIANCE;
    }
  }
}
