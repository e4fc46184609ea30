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
  private final BranchLaw[] jumps;
  private final BranchLaw[] others;
  private final Measurement measurement;
  private final DeskState layout;

  SessionSimulator(SessionLaw law, Measurement measurement, DeskState layout) {
    this.law = law;
    this.measurement = measurement;
    this.layout = layout;
    factors = law.factors().toArray(Factor[]::new);
    jumps = law.branches().stream().filter(BranchLaw::isJump).toArray(BranchLaw[]::new);
    others = law.branches().stream().filter(branch -> !branch.isJump()).toArray(BranchLaw[]::new);
  }

  void advance(double[] state, RandomStream random, SessionPath path) {
    double[] x = layout.factors(state);
    double excitation = layout.excitation(state);
    double diffusive = others[0].shockMean() + random.normal();
    double sessionDraw = random.normal();
    double realizedDraw = random.normal();
    double kind = random.uniform();
    BranchLaw branch = pick(random.occurs(law.jumpChance(excitation)) ? jumps : others, kind);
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
    double jump = branch.isJump() ? drawJump(branch, random) : 0;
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
    path.realizedVariance =
        variance
            * PortableMath.exp(
                measurement.logScale()
                    + nextSeason(state)
                    + measurement.shockLoading() * shock
                    + realizedError);
  }

  private double drawJump(BranchLaw branch, RandomStream random) {
    return branch.shockMean()
        - others[0].shockMean()
        + Math.sqrt(branch.shockVariance() - others[0].shockVariance()) * random.normal();
  }

  /** Moves the state's day on, and gives that session's seasonal term. */
  private double nextSeason(double[] state) {
    if (state[DeskState.DAY] == DeskState.NO_DAY) {
      return 0;
    }
    LocalDate date = Seasons.nextSession(LocalDate.ofEpochDay((long) state[DeskState.DAY]));
    state[DeskState.DAY] = (double) date.toEpochDay();
    return measurement.seasons().realized(date);
  }

  private static BranchLaw pick(BranchLaw[] branches, double uniform) {
    double left = uniform;
    for (BranchLaw branch : branches) {
      left -= branch.share();
      if (left < 0) {
        return branch;
      }
    }
    return branches[0];
  }
}
