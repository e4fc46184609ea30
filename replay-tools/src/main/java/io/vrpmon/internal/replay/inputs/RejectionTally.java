package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Passes a journal on, and counts what was rejected so that it can be told in a few lines. */
public class RejectionTally implements Sequencer.Listener {
  private final Consumer<JournalEntry> entries;
  private final Map<Rejection.Kind, Rejection> firsts = new EnumMap<>(Rejection.Kind.class);
  private final Map<Rejection.Kind, Long> counts = new EnumMap<>(Rejection.Kind.class);

  public RejectionTally(Consumer<JournalEntry> entries) {
    this.entries = entries;
  }

  @Override
  public void entry(JournalEntry entry) {
    entries.accept(entry);
  }

  @Override
  public void rejected(Rejection rejection) {
    firsts.putIfAbsent(rejection.kind(), rejection);
    counts.merge(rejection.kind(), 1L, Long::sum);
  }

  /** A line for each kind of rejection. */
  public List<String> summary() {
    return firsts.values().stream()
        .map(
            first ->
                "left out %s as %s, the first at %s: %s"
                    .formatted(
                        counts.get(first.kind()),
                        first.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'),
                        first.event().time(),
                        first.reason()))
        .toList();
  }
}
