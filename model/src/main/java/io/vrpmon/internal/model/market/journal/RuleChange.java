package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.market.rules.AlertRule;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/**
 * All the alert rules that hold from here on.
 *
 * @param date of the first session that they can affect
 * @param replaced those that held until here, so the first change says what the journal began with
 */
public record RuleChange(
    LocalDate date, Instant time, List<AlertRule> rules, List<AlertRule> replaced)
    implements JournalEntry {
  public RuleChange {
    rules = List.copyOf(rules);
    replaced = List.copyOf(replaced);
  }
}
