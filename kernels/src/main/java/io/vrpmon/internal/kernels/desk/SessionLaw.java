package io.vrpmon.internal.kernels.desk;

import java.util.List;

/**
 * The model's coefficients for one step, which is a session or the part of one that has passed.
 *
 * @param years the length of the step
 * @param drift the mean return over the step
 * @param factors by {@link Slot}
 * @param baseIntensity jumps a year with no excitation
 * @param excitationPersistence the share of the excitation that outlasts the step
 * @param shockExcitation multiplies the square of the shock's distance from {@code calmestShock}
 */
public record SessionLaw(
    double years,
    double drift,
    List<Factor> factors,
    List<BranchLaw> branches,
    double baseIntensity,
    double excitationPersistence,
    double shockExcitation,
    double calmestShock) {

  /** However excited the market is, a step has a jump with at most this probability. */
  public static final double MAX_JUMP_CHANCE = 0.5;

  public double jumpChance(double excitation) {
    return Math.min((baseIntensity + excitation) * years, MAX_JUMP_CHANCE);
  }
}
