package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.internal.streams.stage.SymbolStore;
import java.time.Instant;
import java.util.Optional;

/** Knows which alert rules one symbol's journal is under, and so when a line must change them. */
record RuleLedger(SequencerSettings sequencing, SymbolStore store) {
  /**
   * The entry that brings the journal under the configured rules, unless it is.
   *
   * @param lines how many the journal has
   * @param reached how far it has come, in microseconds
   */
  Optional<RuleChange> follow(AlertRules configured, long lines, long reached) {
    Optional<AlertRules> stored =
        store.snapshot().map(StoreFormat::reader).map(AlertRules::restore);
    // A journal begins under the built-in rules. One of release 0.1.0 began under the configured.
    AlertRules inForce = stored.orElse(lines == 0 ? AlertRules.defaults() : configured);
    if (!stored.equals(Optional.of(configured))) {
      StateWriter out = StoreFormat.writer();
      configured.save(out);
      store.putSnapshot(out.toBytes());
    }
    if (inForce.equals(configured)) {
      return Optional.empty();
    }
    Instant time = reached == Micros.NEVER ? Instant.EPOCH : Micros.instant(reached);
    return Optional.of(
        new RuleChange(
            sequencing.dateOf(time.plusNanos(1)), time, configured.all(), inForce.all()));
  }
}
