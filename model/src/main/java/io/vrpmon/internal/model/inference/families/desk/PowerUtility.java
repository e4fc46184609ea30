package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.Ahead;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.ByJump;
import io.vrpmon.internal.model.inference.families.desk.ExpectedVariance.Parts;
import io.vrpmon.internal.model.market.journal.MonthTenor;

/**
 * Reads the 30-day premium as the price that an investor with power utility would ask (equation
 * 16). Such an investor weighs a return r by exp(-γ r), which tilts each shock by a = γ σ. The tilt
 * that explains the premium gives the risk aversion γ, and the jumps' share of the premium.
 */
final class PowerUtility {
  private static final double TILT_STEP = 0.05;
  private static final int TILTS = 9;
  private static final double LEVERAGE_STEP = 0.3;
  private static final int LEVERAGES = 5;

  /** With no leverage and no jumps, no risk aversion would explain a premium. */
  private static final double MIN_LEVERAGE = 0.05;

  /**
   * Under a strong tilt, jumps set each other off without end. The table goes on straight there.
   */
  private static final double MAX_RISE = 1;

  /**
   * What explains one premium.
   *
   * @param tilt a, per standard deviation of a session's return
   * @param logJumpOdds the log of the rise from P to Q in jump variation over diffusive variance
   */
  record Price(double tilt, double logJumpOdds) {}

  /** The log of variance under Q over variance under P, by leverage and then by tilt. */
  private final double[][] wedges = new double[LEVERAGES][TILTS];

  private final double[][] logJumpOdds = new double[LEVERAGES][TILTS];

  PowerUtility(Dynamics dynamics) {
    for (int leverage = 0; leverage < LEVERAGES; leverage++) {
      Parts plain = month(new ExpectedGrowth(dynamics, leverage * LEVERAGE_STEP, 0));
      for (int node = 1; node < TILTS; node++) {
        Parts tilted =
            month(new ExpectedGrowth(dynamics, leverage * LEVERAGE_STEP, node * TILT_STEP));
        wedges[leverage][node] = PortableMath.log(tilted.total() / plain.total());
        if (plain.jumps() > 0) {
          logJumpOdds[leverage][node] =
              PortableMath.log(
                  tilted.jumps() / tilted.diffusion() * plain.diffusion() / plain.jumps());
        }
        double rise = wedges[leverage][node] - wedges[leverage][node - 1];
        if (node > 1 && !(rise > 0 && rise < MAX_RISE)) {
          extend(wedges[leverage], node);
          extend(logJumpOdds[leverage], node);
        }
      }
    }
  }

  private static void extend(double[] row, int node) {
    row[node] = 2 * row[node - 1] - row[node - 2];
  }

  private static Parts month(ExpectedGrowth growth) {
    ByJump mass = growth.average(branch -> 1);
    ByJump diffusion = growth.diffusion();
    ByJump jumps = growth.jumpVariation();
    double diffusive = 0;
    double squaredJumps = 0;
    for (Ahead one : ExpectedVariance.shares(growth, ImpliedCurve.sessionsIn(MonthTenor.DAYS))) {
      double chance = Math.min(SessionLaw.MAX_JUMP_CHANCE, one.intensity() * Units.SESSION);
      double spot = PortableMath.exp(one.logMean()) / mass.at(chance);
      diffusive += spot * diffusion.at(chance);
      squaredJumps += spot * jumps.at(chance);
    }
    return new Parts(diffusive, squaredJumps);
  }

  /** False if variance and returns are so unrelated that no tilt raises expected variance. */
  boolean explainsPremia() {
    double strongest = wedges[LEVERAGES - 1][1];
    return between(wedges, 0, 1) > 0 && strongest > 0 && Double.isFinite(strongest);
  }

  /**
   * Interpolates the table, and goes on in a straight line beyond its ends.
   *
   * @param wedge the log of 30-day implied variance over expected variance
   */
  Price price(double wedge, double leverage) {
    if (!explainsPremia()) {
      return new Price(0, 0);
    }
    int node = 1;
    while (node < TILTS - 1 && between(wedges, leverage, node) < wedge) {
      node++;
    }
    double below = between(wedges, leverage, node - 1);
    double share = (wedge - below) / (between(wedges, leverage, node) - below);
    double oddsBelow = between(logJumpOdds, leverage, node - 1);
    return new Price(
        (node - 1 + share) * TILT_STEP,
        oddsBelow + share * (between(logJumpOdds, leverage, node) - oddsBelow));
  }

  private static double between(double[][] table, double leverage, int node) {
    double held = Math.min(LEVERAGES - 1, Math.max(MIN_LEVERAGE, leverage) / LEVERAGE_STEP);
    int lower = Math.min((int) held, LEVERAGES - 2);
    return table[lower][node] + (held - lower) * (table[lower + 1][node] - table[lower][node]);
  }
}
