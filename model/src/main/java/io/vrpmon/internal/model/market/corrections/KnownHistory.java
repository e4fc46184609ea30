package io.vrpmon.internal.model.market.corrections;

import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;

/**
 * A journal as now known: what it would hold if its inputs had been right from the start.
 *
 * @param entries with no corrections, and without the nowcasts that were made on corrected data
 * @param revision how many corrections changed a closed session
 */
public record KnownHistory(List<JournalEntry> entries, int revision) {
  public KnownHistory {
    entries = List.copyOf(entries);
  }

  public static KnownHistory of(List<JournalEntry> journal) {
    ClosedSessions closed = new ClosedSessions(List.of());
    List<JournalEntry> entries = new ArrayList<>();
    int revision = 0;
    for (JournalEntry entry : journal) {
      if (entry instanceof Observation seen && seen.isFinal()) {
        closed.add(seen);
      } else if (!(entry instanceof CorrectionEntry correction)) {
        entries.add(entry);
      } else if (correction.restates()) {
        var lastPrices = closed.last().map(Observation::prices);
        NavigableSet<LocalDate> changed = closed.apply(correction);
        revision += changed.isEmpty() ? 0 : 1;
        if (!changed.isEmpty() && !lastPrices.equals(closed.last().map(Observation::prices))) {
          changed.add(correction.date());
        }
        entries.removeIf(other -> other instanceof Observation && changed.contains(other.date()));
      }
    }
    // The sort is stable, so a session's closing entry stays after its others.
    entries.addAll(closed.all());
    entries.sort(Comparator.comparing(JournalEntry::date));
    return new KnownHistory(entries, revision);
  }

  /** The closed sessions alone. */
  public List<Observation> sessions() {
    return entries.stream()
        .filter(entry -> entry instanceof Observation seen && seen.isFinal())
        .map(Observation.class::cast)
        .toList();
  }
}
