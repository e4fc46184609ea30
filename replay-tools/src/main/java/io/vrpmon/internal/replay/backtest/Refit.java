package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.time.LocalDate;
import java.util.List;

/**
 * One fit made during a backtest, on the sessions before the one it takes effect on.
 *
 * @param problems the diagnostics it failed
 * @param isUsed false if the earlier parameters stayed, as they do in the service after a failed
 *     fit
 */
public record Refit(ParameterSet set, LocalDate date, List<String> problems, boolean isUsed) {}
