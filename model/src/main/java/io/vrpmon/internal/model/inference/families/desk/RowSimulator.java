package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.Rows;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.Factor;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.PathBatch;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * {@link SessionSimulator} for many paths at once. Each loop is simple enough for the compiler to
 * vectorise.
 */
final class RowSimulator {
  private static final Rows ROWS = Rows.fastest();

  // These number the draws. The first six are stratified.
  private static final int SHOCK_DRAW = 0;
  private static final int SESSION_DRAW = 1;
  private static final int REALIZED_DRAW = 2;
  private static final int KIND_DRAW = 3;
  private static final int JUMP_DRAW = 4;
  private static final int JUMP_SIZE_DRAW = 5;
  private static final int FIRST_FACTOR_DRAW = 6;

  private final SessionLaw law;
  private final Measurement measurement;
  private final DeskState layout;
  private final SessionSimulator one;

  // These are by branch.
  private final double[] sessionMean;
  private final double[] sessionSd;
  private final double[] realizedMean;
  private final double[] realizedSd;
  private final double[] noiseSd;

  /**
   * The rows of one session.
   *
   * @param isJump 1 or 0
   * @param noise the multiple of the turbulent factors' standard deviations
   * @param realized the error of log realized variance
   */
  private record Session(
      double[] shock,
      double[] session,
      double[] realized,
      double[] isJump,
      double[] jump,
      double[] noise,
      double[] medium,
      double[] levered,
      double[] work) {
    Session(double[][] rows) {
      this(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7], rows[8]);
    }
  }

  RowSimulator(SessionLaw law, Measurement measurement, DeskState layout, SessionSimulator one) {
    this.law = law;
    this.measurement = measurement;
    this.layout = layout;
    this.one = one;
    sessionMean = byBranch(BranchLaw::sessionMean);
    sessionSd = byBranch(branch -> Math.sqrt(branch.sessionVariance()));
    realizedMean = byBranch(BranchLaw::realizedMean);
    realizedSd = byBranch(branch -> Math.sqrt(branch.realizedVariance()));
    noiseSd = byBranch(branch -> Math.sqrt(branch.noise()));
  }

  private double[] byBranch(ToDoubleFunction<BranchLaw> figure) {
    return law.branches().stream().mapToDouble(figure).toArray();
  }

  void advance(PathBatch paths) {
    Session rows = new Session(paths.scratch(9));
    drawBranches(paths, rows);
    excite(paths.states()[DeskState.INTENSITY], rows.shock, paths.size());
    observe(paths, rows);
    moveFactors(paths, rows);
  }

  /** Equation 2, and the part of equation 4 that comes before the shock's. */
  private void drawBranches(PathBatch paths, Session rows) {
    int count = paths.size();
    double[] intensity = paths.states()[DeskState.INTENSITY];
    double[] isJump = rows.isJump;
    double years = law.years();
    double base = law.baseIntensity();
    double persistence = law.excitationPersistence();
    for (int i = 0; i < count; i++) {
      isJump[i] = Math.min(intensity[i] * years, SessionLaw.MAX_JUMP_CHANCE);
      intensity[i] = base + persistence * (intensity[i] - base);
    }
    paths.occur(JUMP_DRAW, isJump);
    paths.uniforms(KIND_DRAW, rows.work);
    paths.normals(SHOCK_DRAW, rows.shock);
    paths.normals(SESSION_DRAW, rows.session);
    paths.normals(REALIZED_DRAW, rows.realized);
    paths.normals(JUMP_SIZE_DRAW, rows.jump);
    takeBranches(intensity, rows, count);
  }

  private void takeBranches(double[] intensity, Session rows, int count) {
    List<BranchLaw> branches = law.branches();
    double calm = branches.get(0).share();
    double common = calm + branches.get(1).share();
    double shockMean = branches.get(0).shockMean();
    for (int i = 0; i < count; i++) {
      double kind = rows.work[i];
      // The sign bit tells calm from turbulent, where a test would often be mispredicted.
      int b = (int) (Double.doubleToRawLongBits(calm - kind) >>> 63);
      double jump = 0;
      if (rows.isJump[i] > 0 || kind >= common) {
        b = one.pick(rows.isJump[i] > 0, kind);
        jump = branches.get(b).isJump() ? one.jumpOf(branches.get(b), rows.jump[i]) : 0;
        intensity[i] += branches.get(b).excitation();
      }
      rows.jump[i] = jump;
      rows.shock[i] += shockMean + jump;
      rows.session[i] = sessionMean[b] + sessionSd[b] * rows.session[i];
      rows.realized[i] = realizedMean[b] + realizedSd[b] * rows.realized[i];
      rows.noise[i] = noiseSd[b];
    }
  }

  private void excite(double[] intensity, double[] shock, int count) {
    double calmest = law.calmestShock();
    double loading = law.shockExcitation();
    for (int i = 0; i < count; i++) {
      intensity[i] += loading * (shock[i] - calmest) * (shock[i] - calmest);
    }
  }

  /** Equations 1 and 5, from the factors at the previous close. */
  private void observe(PathBatch paths, Session rows) {
    int count = paths.size();
    double[][] states = paths.states();
    PathBatch.Outcomes out = paths.outcomes();
    double[] variance = rows.work;
    ROWS.exp(variance, rows.session, count);
    ROWS.multiply(variance, variance, states[DeskState.VARIANCE], count);
    setReturns(out.logReturn(), variance, rows.shock, count);
    ROWS.multiply(out.quadraticVariation(), rows.jump, rows.jump, count);
    ROWS.multiply(out.quadraticVariation(), out.quadraticVariation(), variance, count);
    ROWS.addScaled(out.quadraticVariation(), 1, variance, count);

    // All paths are on one day.
    double[] day = states[DeskState.DAY];
    double next = SessionSimulator.dayAfter(day[0]);
    Arrays.fill(day, 0, count, next);
    ROWS.addScaled(rows.realized, 1, states[DeskState.entryOf(Slot.RESIDUAL)], count);
    ROWS.addScaled(rows.realized, 1, states[DeskState.entryOf(Slot.SCALE)], count);
    ROWS.addScaled(rows.realized, measurement.shockLoading(), rows.shock, count);
    ROWS.exp(out.realizedVariance(), rows.realized, count);
    ROWS.scale(variance, one.realizedScale(next), variance, count);
    ROWS.multiply(out.realizedVariance(), out.realizedVariance(), variance, count);
  }

  private void setReturns(double[] to, double[] variance, double[] shock, int count) {
    double drift = law.drift();
    for (int i = 0; i < count; i++) {
      to[i] = drift + Math.sqrt(variance[i] * Units.SESSION) * shock[i];
    }
  }

  /** Equation 3. The market's entry is measured from a constant, which a random walk ignores. */
  private void moveFactors(PathBatch paths, Session rows) {
    int count = paths.size();
    double[][] states = paths.states();
    double[] variance = states[DeskState.VARIANCE];
    ROWS.log(rows.medium, variance, count);
    addOtherFactors(rows.medium, -1, states, count);
    ROWS.multiply(rows.levered, rows.shock, states[DeskState.entryOf(Slot.LEVERAGE)], count);
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = law.factors().get(slot);
      paths.normals(FIRST_FACTOR_DRAW + slot, rows.work);
      if (factor.isTurbulent()) {
        ROWS.multiply(rows.work, rows.work, rows.noise, count);
      }
      double[] row = slot == Slot.MEDIUM ? rows.medium : states[DeskState.entryOf(slot)];
      move(row, factor, rows.work, count);
      ROWS.addScaled(row, factor.leverage(), rows.levered, count);
      ROWS.addScaled(row, factor.feedback(), rows.session, count);
      ROWS.addScaled(row, factor.jump(), rows.isJump, count);
    }
    addOtherFactors(rows.medium, 1, states, count);
    ROWS.exp(variance, rows.medium, count);
    System.arraycopy(variance, 0, paths.outcomes().spotVariance(), 0, count);
  }

  private static void move(double[] row, Factor factor, double[] noise, int count) {
    double constant = factor.constant();
    double persistence = factor.persistence();
    double sd = Math.sqrt(factor.variance());
    for (int i = 0; i < count; i++) {
      row[i] = constant + persistence * row[i] + sd * noise[i];
    }
  }

  /** Adds or takes away the three factors of log variance that the state names. */
  private void addOtherFactors(double[] to, double sign, double[][] states, int count) {
    double[] fast = states[DeskState.entryOf(Slot.FAST)];
    double[] level = states[DeskState.entryOf(Slot.LEVEL)];
    double[] market = states[DeskState.entryOf(Slot.MARKET)];
    double base = layout.logBaseVariance();
    for (int i = 0; i < count; i++) {
      to[i] += sign * (fast[i] + level[i] + market[i] + base);
    }
  }
}
