package io.vrpmon.internal.model.inference.contract;

import java.time.LocalDate;

/**
 * A past session as it looks given later ones.
 *
 * @param states at its close
 * @param returnJump the mean jump of the log price; NaN if the method does not tell it
 */
public record SmoothedSession(
    LocalDate date, StateCloud states, double jumpProbability, double returnJump) {}
