package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import java.util.List;
import java.util.Map;

/**
 * How the state moves under P.
 *
 * @param logVariance log spot variance when the factors are zero
 * @param sessionSd of the log of a session's variance about the spot variance before it
 * @param turbulenceChance of a session on which the factors' own shocks are larger
 * @param turbulenceVariance what such a session, and each jump, adds to those shocks' variance, as
 *     a multiple of it
 */
record Dynamics(
    double drift,
    double logVariance,
    List<Factor> factors,
    double sessionSd,
    double turbulenceChance,
    double turbulenceVariance,
    Jumps jumps,
    Crises crises) {
  static final List<String> FACTOR_NAMES =
      List.of(
          "fast",
          "medium",
          "level",
          "premium",
          "premium_level",
          "slope",
          "tail",
          "scale",
          "offset",
          "short_slope",
          "residual");

  /**
   * Self-exciting jumps.
   *
   * @param excitation what a jump of average size adds to the intensity
   * @param fall the return's fall in a jump of average size, in the session's standard deviations
   * @param dispersion the standard deviation of a jump's size, whose mean is 1
   */
  record Jumps(
      double baseIntensity, double excitation, double persistence, double fall, double dispersion) {
    /** Expected further jumps that one jump sets off directly. */
    double branchingRatio() {
      return excitation * Units.SESSION / (1 - persistence);
    }

    double meanIntensity() {
      return baseIntensity / (1 - branchingRatio());
    }

    /** The mean square of a return jump, in units of the session's variance. */
    double meanSquare() {
      return fall * fall * (1 + dispersion * dispersion);
    }
  }

  /**
   * Rare crises, each of which adds variance that then fades. Their size hardly depends on how calm
   * it was before, which a model of log variance alone cannot express.
   *
   * @param variance the mean of the exponential variance added, when the market and the level are
   *     zero
   * @param elasticity of that mean to the level
   */
  record Crises(double intensity, double variance, double persistence, double elasticity) {
    /** The log of the mean variance that a crisis adds, over {@link #variance}. */
    double logSize(double[] slots) {
      return slots[Slot.MARKET] + elasticity * slots[Slot.LEVEL];
    }
  }

  static Dynamics of(Parameters values) {
    Map<String, Double> named = values.asMap();
    Jumps jumps =
        new Jumps(
            values.get("base_intensity"),
            values.get("excitation"),
            Factor.persistence(values.get("excitation_half_life")),
            values.get("jump_fall"),
            values.get("jump_dispersion"));
    if (!(jumps.branchingRatio() < 1)) {
      throw new InvalidInputException(
          "excitation is too large for excitation_half_life: each jump would set off more than one other");
    }
    return new Dynamics(
        values.get("mu"),
        PortableMath.log(values.get("base_variance")),
        FACTOR_NAMES.stream().map(name -> Factor.named(name, named)).toList(),
        values.get("session_sd"),
        values.get("turbulence_chance"),
        values.get("turbulence_variance"),
        jumps,
        new Crises(
            values.get("crisis_intensity"),
            values.get("crisis_size") * values.get("base_variance"),
            Factor.persistence(values.get("crisis_half_life")),
            values.get("crisis_elasticity")));
  }

  /** The long-run means of the lasting entries. */
  double[] means() {
    double[] means = new double[Slot.LASTING];
    for (int i = 0; i < Slot.FACTORS; i++) {
      means[i] =
          factors.get(i).jump()
              * jumps.meanIntensity()
              * Units.SESSION
              / (1 - factors.get(i).persistence());
    }
    means[Slot.EXCITATION] = jumps.meanIntensity() - jumps.baseIntensity();
    return means;
  }

  double longRunVariance(int slot) {
    Factor factor = factors.get(slot);
    double jumpsPerSession = jumps.meanIntensity() * Units.SESSION;
    double shocks =
        factor.sd() * factor.sd() * (1 + (turbulenceChance + jumpsPerSession) * turbulenceVariance)
            + factor.leverage() * factor.leverage()
            + factor.feedback() * factor.feedback() * sessionSd * sessionSd
            + jumpsPerSession
                * factor.jump()
                * factor.jump()
                * (1 + jumps.dispersion() * jumps.dispersion());
    return shocks / (1 - factor.persistence() * factor.persistence());
  }

  double logSpotVariance(double[] slots) {
    return logVariance
        + slots[Slot.MARKET]
        + slots[Slot.FAST]
        + slots[Slot.MEDIUM]
        + slots[Slot.LEVEL];
  }

  double intensity(double[] slots) {
    return jumps.baseIntensity() + Math.max(0, slots[Slot.EXCITATION]);
  }
}
