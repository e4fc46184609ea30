package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.util.ArrayList;
import java.util.List;

/** What a sequencer makes of events that are all at hand, in any order. */
public record SequencedHistory(List<JournalEntry> journal, List<Rejection> rejections) {
  public static SequencedHistory of(
      SequencerSettings settings, List<MarketEvent> events, ParameterSet... sets) {
    List<JournalEntry> journal = new ArrayList<>();
    List<Rejection> rejections = new ArrayList<>();
    Sequencer.run(
        settings,
        events.stream().sorted(settings.order()).iterator(),
        List.of(sets),
        new Sequencer.Listener() {
          @Override
          public void entry(JournalEntry entry) {
            journal.add(entry);
          }

          @Override
          public void rejected(Rejection rejection) {
            rejections.add(rejection);
          }
        });
    return new SequencedHistory(List.copyOf(journal), List.copyOf(rejections));
  }
}
