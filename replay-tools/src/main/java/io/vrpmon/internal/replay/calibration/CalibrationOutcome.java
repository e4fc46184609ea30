package io.vrpmon.internal.replay.calibration;

import java.util.List;

/**
 * What one calibration found.
 *
 * @param sets the best model's first, or the pool's
 * @param summary JSON, without the draws
 * @param page the HTML report
 */
public record CalibrationOutcome(List<FittedSet> sets, String summary, String page) {}
