package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.Factor;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import java.time.LocalDate;

/** Draws one session from equations 1 to 5. Wrong prints are no part of the market it draws. */
final class SessionSimulator {
  private final SessionLaw law;
  private final Factor[] factors;
  private final BranchLaw[] branches;
  private final Measurement measurement;
  private final DeskState layout;

  SessionSimulator(SessionLaw law, Measurement measurement, DeskState layout) {
    this.law = law;
    this.measurement = measurement;
    this.layout = layout;
    factors = law.factors().toArray(Factor[]::new);
    branches = law.branches().toArray(BranchLaw[]::new);
  }

  void advance(double[] state, RandomStream random, SessionPath path) {
    double[] x = layout.factors(state);
    double excitation = layout.excitation(state);
    double diffusive = branches[0].shockMean() + random.normal();
    double sessionDraw = random.normal();
    double realizedDraw = random.normal();
    double kind = random.uniform();
    BranchLaw branch = branches[pick(random.occurs(law.jumpChance(excitation)), kind)];
    double session = branch.sessionMean() + Math.sqrt(branch.sessionVariance()) * sessionDraw;
    double variance = state[DeskState.VARIANCE] * PortableMath.exp(session);
    double realizedError =
        x[Slot.RESIDUAL]
            + x[Slot.SCALE]
            + branch.realizedMean()
            + Math.sqrt(branch.realizedVariance()) * realizedDraw;
    double leverage = x[Slot.LEVERAGE];
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = factors[slot];
      x[slot] =
          factor.constant()
              + factor.persistence() * x[slot]
              + factor.feedback() * session
              + Math.sqrt(factor.varianceOn(branch)) * random.normal();
    }
    double jump = branch.isJump() ? jumpOf(branch, random.normal()) : 0;
    double shock = diffusive + jump;
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      x[slot] +=
          factors[slot].leverage() * leverage * shock
              + (branch.isJump() ? factors[slot].jump() : 0);
    }
    double distance = shock - law.calmestShock();
    layout.write(
        x,
        law.excitationPersistence() * excitation
            + branch.excitation()
            + law.shockExcitation() * distance * distance,
        state);

    double sd = Math.sqrt(variance * Units.SESSION);
    path.logReturn = law.drift() + sd * shock;
    path.returnJump = sd * jump;
    path.jumps = branch.isJump() ? 1 : 0;
    path.diffusiveVariance = variance;
    path.jumpVariation = variance * jump * jump;
    state[DeskState.DAY] = dayAfter(state[DeskState.DAY]);
    path.realizedVariance =
        variance
            * realizedScale(state[DeskState.DAY])
            * PortableMath.exp(measurement.shockLoading() * shock + realizedError);
  }

  /** What a jump adds to the shock, given a standard normal draw. */
  double jumpOf(BranchLaw branch, double normal) {
    return branch.shockMean()
        - branches[0].shockMean()
        + Math.sqrt(branch.shockVariance() - branches[0].shockVariance()) * normal;
  }

  static double dayAfter(double day) {
    return day == DeskState.NO_DAY
        ? day
        : (double) Seasons.nextSession(LocalDate.ofEpochDay((long) day)).toEpochDay();
  }

  /** Realized variance's usual share of a session's variance, with the day's seasonal term. */
  double realizedScale(double day) {
    double season =
        day == DeskState.NO_DAY
            ? 0
            : measurement.seasons().realized(LocalDate.ofEpochDay((long) day));
    return PortableMath.exp(measurement.logScale() + season);
  }

  /** The number of a branch with a jump, or of one without. */
  int pick(boolean isJump, double uniform) {
    double left = uniform;
    int last = 0;
    for (int b = 0; b < branches.length && left >= 0; b++) {
      if (branches[b].isJump() == isJump) {
        left -= branches[b].share();
        last = b;
      }
    }
    return last;
  }
}
