package io.vrpmon.internal.model.monitor.outputs;

import java.time.LocalDate;

/** A past session's state at its close, as it looks given the sessions since. */
public record SmoothedFigures(
    LocalDate date, Band variance, Band intensity, double jumpProbability) {}
