package io.vrpmon.internal.replay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What must hold of the journal of any stream, tried on seeded markets with holes and stray prints.
 */
class JournalPropertiesTest {
  private static final SequencerSettings SETTINGS =
      SequencerSettings.of(ExchangeCalendar.named("XNYS"));

  private static final class Transcript implements Sequencer.Listener {
    final List<JournalEntry> entries = new ArrayList<>();
    final List<Rejection> rejections = new ArrayList<>();

    @Override
    public void entry(JournalEntry entry) {
      entries.add(entry);
    }

    @Override
    public void rejected(Rejection rejection) {
      rejections.add(rejection);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void restartsAndClockReadingsAtAnyMomentChangeNothing(long seed) {
    List<MarketEvent> events = market(seed);
    ParameterSet set =
        new ParameterSet(
            "desk",
            "v1",
            Map.of("kappa", 2.0),
            Map.of(),
            List.of(),
            LocalDate.of(2024, 11, 27),
            null);
    Transcript expected = new Transcript();
    Sequencer.run(SETTINGS, events.iterator(), List.of(set), expected);
    Random random = new Random(seed);
    Transcript found = new Transcript();
    Sequencer sequencer = new Sequencer(SETTINGS);
    sequencer.offer(set);

    for (MarketEvent event : events) {
      if (random.nextInt(4) == 0) {
        sequencer.advanceTo(SETTINGS.orderTime(event).minusMillis(1L << random.nextInt(28)), found);
      }
      if (random.nextInt(20) == 0) {
        StateWriter state = new StateWriter();
        sequencer.save(state);
        sequencer = Sequencer.restore(SETTINGS, new StateReader(state.toBytes()));
      }
      sequencer.accept(event, found);
    }
    sequencer.finish(found);

    assertThat(found.entries).hasSizeGreaterThan(200).isEqualTo(expected.entries);
    assertThat(found.rejections).isNotEmpty().isEqualTo(expected.rejections);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void laterDataNeverChangeAnEarlierEntry(long seed) {
    List<MarketEvent> events = market(seed);
    Instant cut =
        SETTINGS.orderTime(events.get(200 + new Random(seed).nextInt(events.size() - 400)));
    List<MarketEvent> changed =
        Stream.concat(
                events.stream().filter(event -> !SETTINGS.orderTime(event).isAfter(cut)),
                market(-seed).stream().filter(event -> SETTINGS.orderTime(event).isAfter(cut)))
            .toList();

    List<JournalEntry> before = journal(SETTINGS, events);
    List<JournalEntry> after = journal(SETTINGS, changed);

    assertThat(after).isNotEqualTo(before);
    assertThat(after.stream().filter(entry -> !entry.time().isAfter(cut)))
        .isNotEmpty()
        .isEqualTo(before.stream().filter(entry -> !entry.time().isAfter(cut)).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 420, 3600})
  void finalObservationsDoNotDependOnTheNowcastInterval(int seconds) {
    List<MarketEvent> events = market(seconds);

    List<JournalEntry> entries =
        journal(SETTINGS.withInterval(Duration.ofSeconds(seconds)), events);

    assertThat(entries.stream().filter(entry -> ((Observation) entry).isFinal()))
        .hasSize(4)
        .isEqualTo(journal(SETTINGS.withInterval(Duration.ZERO), events));
    assertThat(entries.stream().filter(entry -> entry.date().getDayOfMonth() == 27).count())
        .isEqualTo(23_400 / seconds + 1);
  }

  /**
   * Four sessions around a holiday, one of them a half day. Chains are few because smiles are slow
   * to fit.
   */
  private static List<MarketEvent> market(long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            new SimulatedMarket(SETTINGS.calendar(), LocalDate.of(2024, 11, 26), seed)::nextSession)
        .limit(4)
        .flatMap(List::stream)
        .filter(
            event ->
                event instanceof MarketEvent.OptionQuotes
                    ? random.nextInt(25) == 0
                    : event instanceof MarketEvent.ImpliedReport || random.nextInt(10) > 0)
        .map(
            event ->
                event instanceof MarketEvent.Tick tick && random.nextInt(100) == 0
                    ? new MarketEvent.Tick(tick.time(), 0.9 * tick.price(), Double.NaN)
                    : event)
        .toList();
  }

  private static List<JournalEntry> journal(SequencerSettings settings, List<MarketEvent> events) {
    Transcript transcript = new Transcript();
    Sequencer.run(settings, events.iterator(), List.of(), transcript);
    return transcript.entries;
  }
}
