package io.vrpmon.internal.streams.filtering;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import java.util.List;
import java.util.Optional;

/** The journal's earlier lines, for a filter whose store lacks them. Called on worker threads. */
@FunctionalInterface
public interface JournalSource {
  /**
   * A symbol's entries before a line, in order; nowcasts may be left out. The result is empty if
   * the journal has lost some, and a failure that waiting may cure is thrown.
   */
  Optional<List<JournalEntry>> entriesBefore(String symbol, int partition, long sequence);

  /** Says that the symbol's lines so far no longer count. */
  default void forget(String symbol, int partition) {}
}
