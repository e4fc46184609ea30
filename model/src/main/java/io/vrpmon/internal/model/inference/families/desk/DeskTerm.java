package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.processes.LinearDrift;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;

/**
 * Variance over one horizon under both measures: each leg under Q is its leg under P times a wedge
 * that moves.
 */
final class DeskTerm {
  static final double ANCHOR_DAYS = 30;

  /** The wedge's shape is held flat outside these tenors, where nothing was fitted. */
  private static final double MIN_DAYS = 5;

  private static final double MAX_DAYS = 730;

  private final ExpectedVariance expected;
  private final double wedgeConstant;
  private final double[] wedgeLoadings = new double[Slot.LASTING];
  private final double jumpWedge;
  private final double jumpSkew;

  /**
   * The log wedge at 30 days, its slope in log tenor beyond that, and its responses to log
   * variance.
   */
  record Wedge(double mean, double slope, double fastResponse, double mediumResponse, double jump) {
    static Wedge of(Parameters values) {
      return new Wedge(
          values.get("wedge_mean"),
          values.get("wedge_slope"),
          values.get("wedge_fast"),
          values.get("wedge_medium"),
          values.get("wedge_jump"));
    }
  }

  DeskTerm(Dynamics dynamics, Wedge wedge, double years) {
    expected = new ExpectedVariance(dynamics, years);
    double days = Math.max(MIN_DAYS, Math.min(MAX_DAYS, years * Units.DAYS_PER_YEAR));
    double logTenor = PortableMath.log(days / ANCHOR_DAYS);
    wedgeConstant = wedge.mean + Math.max(0, logTenor) * wedge.slope;
    wedgeLoadings[Slot.FAST] = wedge.fastResponse * fading(dynamics, Slot.FAST, days);
    wedgeLoadings[Slot.MEDIUM] = wedge.mediumResponse * fading(dynamics, Slot.MEDIUM, days);
    wedgeLoadings[Slot.PREMIUM] = fading(dynamics, Slot.PREMIUM, days);
    wedgeLoadings[Slot.PREMIUM_LEVEL] = 1;
    wedgeLoadings[Slot.OFFSET] = 1;
    wedgeLoadings[Slot.SHORT_SLOPE] = Math.min(0, logTenor);
    wedgeLoadings[Slot.SLOPE] = Math.max(0, logTenor);
    jumpWedge = wedge.jump;
    Dynamics.Jumps jumps = dynamics.jumps();
    double dispersion = jumps.dispersion() * jumps.dispersion();
    jumpSkew = -jumps.fall() * (1 + 3 * dispersion) / (1 + dispersion) / 3;
  }

  /** A factor's average effect over the tenor, relative to that over 30 days; never above 1. */
  private static double fading(Dynamics dynamics, int slot, double days) {
    double speed =
        -PortableMath.log(dynamics.factors().get(slot).persistence())
            * Units.SESSIONS_PER_YEAR
            / Units.DAYS_PER_YEAR;
    return LinearDrift.averageDecay(speed * Math.max(days, ANCHOR_DAYS))
        / LinearDrift.averageDecay(speed * ANCHOR_DAYS);
  }

  VarianceTerm.Rates at(double[] slots) {
    ExpectedVariance.Legs legs = expected.at(slots);
    double wedge = PortableMath.exp(logWedge(slots));
    double diffusion = legs.diffusion() * wedge;
    double jump = legs.jump() * wedge * jumpWeight(slots);
    return new VarianceTerm.Rates(
        legs.diffusion(),
        legs.jump(),
        diffusion,
        jump,
        diffusion + jump * logContractShare(diffusion));
  }

  /**
   * The log of the implied variance; its derivatives, less the tiny ones of the log contract's
   * share, go into the zeroed gradient.
   */
  double logImplied(
      double[] slots, double shockScale, ImpliedVariance.Kind kind, double[] gradient) {
    double jumpWeight = jumpWeight(slots);
    ExpectedVariance.Legs legs = expected.differentiate(slots, shockScale, jumpWeight, gradient);
    double total = legs.diffusion() + jumpWeight * legs.jump();
    gradient[Slot.TAIL] = jumpWeight * legs.jump();
    for (int i = 0; i < Slot.LASTING; i++) {
      gradient[i] = gradient[i] / total + wedgeLoadings[i];
    }
    double logWedge = logWedge(slots);
    double share =
        kind == ImpliedVariance.Kind.SWAP
            ? 1
            : logContractShare(legs.diffusion() * PortableMath.exp(logWedge));
    return logWedge + PortableMath.log(legs.diffusion() + share * jumpWeight * legs.jump());
  }

  /**
   * The risk aversion at which power utility would tilt the return's shocks enough to explain the
   * diffusion's wedge.
   */
  double riskAversion(double[] slots) {
    return -logWedge(slots)
        / (expected.returnCovariance()
            * Math.sqrt(slots[Slot.SHOCK_SCALE] * expected.at(slots).diffusion() * Units.SESSION));
  }

  boolean hasLeverage() {
    return expected.returnCovariance() != 0;
  }

  private double logWedge(double[] slots) {
    double sum = wedgeConstant;
    for (int i = 0; i < Slot.FACTORS; i++) {
      sum += wedgeLoadings[i] * slots[i];
    }
    return sum;
  }

  private double jumpWeight(double[] slots) {
    return PortableMath.exp(jumpWedge + slots[Slot.TAIL]);
  }

  /**
   * A log contract pays 2(exp(J) - 1 - J) for a jump J: J squared times about 1 + J / 3, here kept
   * positive.
   */
  private double logContractShare(double variance) {
    return 1 / (1 - jumpSkew * Math.sqrt(variance * Units.SESSION));
  }
}
