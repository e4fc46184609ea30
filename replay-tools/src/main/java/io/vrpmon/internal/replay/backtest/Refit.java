package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.files.FittedRun;
import java.time.LocalDate;
import java.util.List;

/**
 * One fit made during a backtest, on the sessions before the one it takes effect on.
 *
 * @param problems the diagnostics it failed
 */
record Refit(FittedRun model, LocalDate date, List<String> problems) {
  ParameterSet set() {
    return model.run().parameters();
  }

  /** After a failed fit the earlier parameters stay, as they do in the service. */
  boolean isUsed() {
    return problems.isEmpty();
  }
}
