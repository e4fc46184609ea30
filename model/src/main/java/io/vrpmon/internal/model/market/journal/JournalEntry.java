package io.vrpmon.internal.model.market.journal;

import java.time.Instant;
import java.time.LocalDate;

/** One line of a symbol's journal. The monitor's outputs are a function of these alone. */
public sealed interface JournalEntry
    permits Observation, ParameterChange, CorrectionEntry, PositionEntry, RuleChange {
  /** The session the entry belongs to. */
  LocalDate date();

  Instant time();
}
