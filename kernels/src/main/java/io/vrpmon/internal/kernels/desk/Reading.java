package io.vrpmon.internal.kernels.desk;

/**
 * A measurement that is linear in the factors, with a normal error unless it is a wrong print
 * (equations 5 and 6).
 *
 * @param value what was seen, less the measurement's constant
 * @param loadings on the factors, by {@link Slot}
 * @param shockLoading on the shock, for realized variance
 * @param excitationLoading on the excitation, for a quote
 * @param variance of a quote's error; realized variance's is the {@link BranchLaw}'s
 * @param wrongChance the probability of a wrong print
 */
public record Reading(
    double value,
    double[] loadings,
    double shockLoading,
    double excitationLoading,
    double variance,
    double wrongChance) {}
