package io.vrpmon.internal.kernels.desk;

import static io.vrpmon.internal.kernels.desk.Slot.LEVERAGE;
import static io.vrpmon.internal.kernels.desk.Slot.SESSION;
import static io.vrpmon.internal.kernels.desk.Slot.SHOCK;

import io.vrpmon.internal.kernels.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes every Gaussian of a bank through one session, each on a branch of its own. All three of
 * {@code desk}'s filters are built on this step; they differ in which branches they keep.
 */
public final class BranchStep {
  /** A return is standardised by the deviation of a whole session, also in a nowcast. */
  private static final double SESSION_SD = Math.sqrt(1.0 / 252);

  /** Beyond this squared error, in standard deviations, a normal density underflows. */
  private static final double MAX_SQUARED_ERROR = 1200;

  private static final LiveSlots FILTERING = LiveSlots.of(Slot.STEP);
  private static final LiveSlots SMOOTHING = LiveSlots.of(Slot.PREVIOUS + Slot.FACTORS);

  /** The slots that hold something before the return is read, after it, and after the close. */
  private record LiveSlots(int[] beforeReturn, int[] all, int[] lasting) {
    static LiveSlots of(int count) {
      return new LiveSlots(
          IntStream.range(0, count).filter(slot -> slot != SHOCK).toArray(),
          IntStream.range(0, count).toArray(),
          IntStream.range(0, count).filter(slot -> slot != SHOCK && slot != SESSION).toArray());
    }
  }

  private final Rows rows;
  private final Projection projection;
  private final ReturnUpdate returnUpdate;
  private final BranchLaw[] branches;
  private final double[] error;
  private final double[] errorVariance;
  private final double[] squared;
  private final double[] kernel;
  private final double[] withShock;
  private final double[] withSession;
  private final double[] realizedLoadings = new double[Slot.STEP];

  /** For banks of at most this many Gaussians. */
  public BranchStep(int capacity) {
    this(capacity, Rows.fastest());
  }

  BranchStep(int capacity, Rows rows) {
    this.rows = rows;
    projection = new Projection(rows, capacity);
    returnUpdate = new ReturnUpdate(rows, projection, capacity);
    branches = new BranchLaw[capacity];
    error = Rows.row(capacity);
    errorVariance = Rows.row(capacity);
    squared = Rows.row(capacity);
    kernel = Rows.row(capacity);
    withShock = Rows.row(capacity);
    withSession = Rows.row(capacity);
  }

  /**
   * Takes every parent down every branch. With n parents, child {@code b * n + p} is parent p on
   * branch b.
   */
  public void expand(GaussianBank parents, SessionReadings seen, GaussianBank children) {
    List<BranchLaw> all = seen.law().branches();
    children.repeat(parents, all.size());
    for (int b = 0; b < all.size(); b++) {
      Arrays.fill(branches, b * parents.size, (b + 1) * parents.size, all.get(b));
    }
    advance(children, seen);
  }

  /** Takes Gaussian i down the branch {@code chosen[i % chosen.length]}. */
  public void follow(GaussianBank bank, byte[] chosen, SessionReadings seen) {
    for (int i = 0; i < bank.size; i++) {
      branches[i] = seen.law().branches().get(chosen[i % chosen.length]);
    }
    advance(bank, seen);
  }

  /** The weight of the jump branches in the bank that was stepped last. */
  public double jumpWeight(GaussianBank bank) {
    double sum = 0;
    for (int i = 0; i < bank.size; i++) {
      sum += branches[i].isJump() ? bank.weight[i] : 0;
    }
    return sum;
  }

  /** Multiplies each weight by its branch's probability and by the density of the data on it. */
  private void advance(GaussianBank bank, SessionReadings seen) {
    SessionLaw law = seen.law();
    LiveSlots slots = bank.mean.length > Slot.STEP ? SMOOTHING : FILTERING;
    open(bank, law);
    if (Double.isNaN(seen.logReturn())) {
      Arrays.fill(bank.carried, 0, bank.size, 0);
    } else {
      double excess = seen.logReturn() - law.drift();
      returnUpdate.weigh(bank, branches, excess, SESSION_SD, slots.beforeReturn());
    }
    if (seen.realized() != null) {
      weighRealized(bank, seen.realized(), slots.all());
    }
    excite(bank, law);
    applyLeverage(bank, slots.beforeReturn());
    moveFactors(bank, law, slots.lasting());
    for (Reading quote : seen.quotes()) {
      weighQuote(bank, quote, slots.lasting());
    }
  }

  /** Gives the session's own two slots their branch's law (equation 2). */
  private void open(GaussianBank bank, SessionLaw law) {
    int count = bank.size;
    if (bank.mean.length > Slot.STEP) {
      rememberFactors(bank);
    }
    for (int slot = 0; slot < bank.mean.length; slot++) {
      Arrays.fill(bank.covariance[SESSION][slot], 0, count, 0);
      Arrays.fill(bank.covariance[SHOCK][slot], 0, count, 0);
    }
    for (int i = 0; i < count; i++) {
      BranchLaw branch = branches[i];
      double jumpChance = law.jumpChance(bank.excitation[i]);
      bank.weight[i] *= branch.share() * (branch.isJump() ? jumpChance : 1 - jumpChance);
      bank.mean[SESSION][i] = branch.sessionMean();
      bank.covariance[SESSION][SESSION][i] = branch.sessionVariance();
      bank.mean[SHOCK][i] = branch.shockMean();
      bank.covariance[SHOCK][SHOCK][i] = branch.shockVariance();
    }
  }

  private static void rememberFactors(GaussianBank bank) {
    for (int i = 0; i < Slot.FACTORS; i++) {
      int copy = Slot.PREVIOUS + i;
      System.arraycopy(bank.mean[i], 0, bank.mean[copy], 0, bank.size);
      for (int j = 0; j < Slot.FACTORS; j++) {
        double[] row = bank.covariance[i][j];
        System.arraycopy(row, 0, bank.covariance[copy][j], 0, bank.size);
        System.arraycopy(row, 0, bank.covariance[copy][Slot.PREVIOUS + j], 0, bank.size);
      }
    }
  }

  /** Weighs log realized variance, which also sees the session's own two slots (equation 5). */
  private void weighRealized(GaussianBank bank, Reading realized, int[] slots) {
    System.arraycopy(realized.loadings(), 0, realizedLoadings, 0, Slot.FACTORS);
    realizedLoadings[SESSION] = 1;
    realizedLoadings[SHOCK] = realized.shockLoading();
    projection.of(bank, realizedLoadings, slots);
    for (int i = 0; i < bank.size; i++) {
      error[i] = realized.value() - branches[i].realizedMean() - projection.mean[i];
      errorVariance[i] = branches[i].realizedVariance() + projection.variance[i];
    }
    weighError(bank, realized.wrongChance());
  }

  /** Weighs a log implied variance against the factors at the close (equation 6). */
  private void weighQuote(GaussianBank bank, Reading quote, int[] slots) {
    projection.of(bank, quote.loadings(), slots);
    for (int i = 0; i < bank.size; i++) {
      error[i] =
          quote.value() - quote.excitationLoading() * bank.excitation[i] - projection.mean[i];
      errorVariance[i] = quote.variance() + projection.variance[i];
    }
    weighError(bank, quote.wrongChance());
  }

  /**
   * A Kalman update that is believed as far as the print is likely to be right (equation 12). The
   * error of a wrong print is standard Cauchy.
   */
  private void weighError(GaussianBank bank, double wrongChance) {
    int count = bank.size;
    for (int i = 0; i < count; i++) {
      squared[i] = -0.5 * Math.min(MAX_SQUARED_ERROR, error[i] * error[i] / errorVariance[i]);
    }
    rows.exp(kernel, squared, count);
    for (int i = 0; i < count; i++) {
      double precision = 1 / errorVariance[i];
      double right = (1 - wrongChance) * kernel[i] * Math.sqrt(precision * (0.5 / Math.PI));
      double density = right + wrongChance / (Math.PI * (1 + error[i] * error[i]));
      double belief = right / density;
      bank.weight[i] *= density;
      error[i] *= belief * precision;
      errorVariance[i] = -belief * (1 + 2 * (1 - belief) * squared[i]) * precision;
    }
    projection.condition(bank, error, errorVariance);
  }

  /** Moves the excitation (equation 4), with the squared shock at its mean. */
  private void excite(GaussianBank bank, SessionLaw law) {
    for (int i = 0; i < bank.size; i++) {
      double distance = bank.mean[SHOCK][i] - law.calmestShock();
      bank.excitation[i] =
          law.excitationPersistence() * bank.excitation[i]
              + branches[i].excitation()
              + law.shockExcitation() * (distance * distance + bank.covariance[SHOCK][SHOCK][i]);
    }
  }

  /** Gives the shock's slot the moments of its product with leverage (equation 11). */
  private void applyLeverage(GaussianBank bank, int[] otherSlots) {
    int count = bank.size;
    double[] leverage = bank.mean[LEVERAGE];
    double[] shock = bank.mean[SHOCK];
    double[] shockVariance = bank.covariance[SHOCK][SHOCK];
    double[] leverageVariance = bank.covariance[LEVERAGE][LEVERAGE];
    System.arraycopy(bank.covariance[SHOCK][LEVERAGE], 0, withShock, 0, count);
    for (int slot : otherSlots) {
      double[] row = bank.covariance[SHOCK][slot];
      rows.multiply(row, row, leverage, count);
      rows.addProduct(row, shock, bank.covariance[LEVERAGE][slot], count);
    }
    for (int i = 0; i < count; i++) {
      double l = leverage[i];
      double z = shock[i];
      double both = withShock[i];
      shockVariance[i] =
          (l * l + leverageVariance[i]) * shockVariance[i]
              + z * z * leverageVariance[i]
              + (2 * l * z + both) * both;
      shock[i] = l * z + both;
    }
  }

  /**
   * Takes the factors to the close (equation 3). Terms with no loading, as most are, are skipped.
   */
  private void moveFactors(GaussianBank bank, SessionLaw law, int[] slots) {
    int count = bank.size;
    double[][][] covariance = bank.covariance;
    for (int a = 0; a < slots.length; a++) {
      int i = slots[a];
      Factor row = factor(law, i);
      move(withShock, 1, row, covariance[SHOCK], i, count);
      move(withSession, 1, row, covariance[SESSION], i, count);
      for (int b = 0; b <= a; b++) {
        int j = slots[b];
        Factor column = factor(law, j);
        double[] entry = covariance[i][j];
        move(entry, column.persistence(), row, covariance[j], i, count);
        rows.addScaled(entry, column.leverage(), withShock, count);
        rows.addScaled(entry, column.feedback(), withSession, count);
      }
      move(bank.mean[i], 1, row, bank.mean, i, count);
      addOwnNoise(bank.mean[i], covariance[i][i], row, count);
    }
  }

  private static Factor factor(SessionLaw law, int slot) {
    return slot < Slot.FACTORS ? law.factors().get(slot) : Factor.CONSTANT;
  }

  /** Applies one factor's equation to a row for each slot, and multiplies by {@code scale}. */
  private void move(
      double[] to, double scale, Factor factor, double[][] from, int slot, int count) {
    rows.scale(to, scale * factor.persistence(), from[slot], count);
    rows.addScaled(to, scale * factor.leverage(), from[SHOCK], count);
    rows.addScaled(to, scale * factor.feedback(), from[SESSION], count);
  }

  private void addOwnNoise(double[] mean, double[] variance, Factor factor, int count) {
    for (int i = 0; i < count; i++) {
      mean[i] += branches[i].isJump() ? factor.constant() + factor.jump() : factor.constant();
      variance[i] += factor.varianceOn(branches[i]);
    }
  }
}
