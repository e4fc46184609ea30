package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.SETTINGS;
import static io.vrpmon.internal.streams.topology.Scenario.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.streams.ordering.Ordering;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderingTest {
  private static final List<MarketEvent> THREE_DAYS = Scenario.sessions(3);
  private static final List<JournalEntry> JOURNAL = Scenario.journal(SETTINGS, THREE_DAYS);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void anyInterleavingDisorderAndRestartsGiveTheOutputsOfReplay(int seed) {
    var random = new Random(seed);
    try (var rig = new Rig(SETTINGS)) {
      for (MarketEvent event : shuffled(THREE_DAYS, random)) {
        rig.send(event);
        if (random.nextInt(5) == 0) {
          rig.passBehind(Duration.ofMillis(20));
        }
        if (random.nextInt(150) == 0) {
          rig.restart();
        }
      }
      rig.complete(session(2).date());

      assertThat(rig.rejects()).isEmpty();
      assertThat(rig.journal()).hasSize(21).isEqualTo(JOURNAL);
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(SETTINGS, JOURNAL));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void changingLaterDataNeverChangesAnEarlierOutput(int seed) {
    Instant cut = THREE_DAYS.get(40 + new Random(seed).nextInt(150)).time();
    try (var rig = new Rig(SETTINGS)) {
      THREE_DAYS.stream()
          .map(
              event ->
                  event instanceof MarketEvent.Tick tick && tick.time().isAfter(cut)
                      ? Scenario.tick(tick.time(), tick.price() * 0.9)
                      : event)
          .forEach(rig::send);
      rig.complete(session(2).date());

      List<SpecificRecord> changed = rig.outputs().get(Topic.STATES);
      List<SpecificRecord> original = Scenario.outputs(SETTINGS, JOURNAL).get(Topic.STATES);
      int earlier =
          (int) original.stream().filter(state -> !((State) state).getTime().isAfter(cut)).count();
      assertThat(changed.subList(0, earlier)).isNotEmpty().isEqualTo(original.subList(0, earlier));
      assertThat(changed).isNotEqualTo(original);
    }
  }

  @Test
  void aTopicWeeksAheadWaitsForTheOthersHoweverLongTheCatchUpTakes() {
    List<MarketEvent> month = Scenario.sessions(20);
    try (var rig = new Rig(SETTINGS)) {
      month.stream().filter(event -> Scenario.topicOf(event) != Topic.TICKS).forEach(rig::send);
      rig.passBehind(Duration.ofHours(3));
      rig.restart(new Symbols(Map.of(Rig.SYMBOL, SETTINGS)), Rig.FRAMES, rig.stores());
      assertThat(rig.journal()).isEmpty();
      assertThat(rig.waiting.get()).isEqualTo(20 * 16);

      month.stream().filter(event -> Scenario.topicOf(event) == Topic.TICKS).forEach(rig::send);
      rig.complete(session(19).date());

      assertThat(rig.rejects()).isEmpty();
      assertThat(rig.journal()).isEqualTo(Scenario.journal(SETTINGS, month));
    }
  }

  @Test
  void pastTheWaitingLimitTheJournalGoesOnAndTheLaggardIsRejectedAsLate() {
    var limits = new Limits(10, 1_000, 10, 50);
    try (var rig =
        new Rig(new Symbols(Map.of(Rig.SYMBOL, SETTINGS)), limits, Rig.INLINE, Rig.LONG_AFTER)) {
      THREE_DAYS.stream().filter(MarketEvent.Tick.class::isInstance).forEach(rig::send);
      rig.settle();
      rig.pass(Duration.ofSeconds(3));
      assertThat(rig.waiting.get()).isEqualTo(50);
      assertThat(rig.journal()).isNotEmpty();

      rig.send(Scenario.implied(session(0).open(), 0.04));

      assertThat(rig.rejects()).extracting(Reject::getReason).containsExactly(RejectReason.LATE);
    }
  }

  @Test
  void aLiveFeedThatGoesQuietStillClosesItsSessionsAndPublishesStaleness() {
    Instant stop = session(1).open().plus(Duration.ofHours(1));
    try (var rig = new Rig(SETTINGS, stop)) {
      THREE_DAYS.stream().filter(event -> !event.time().isAfter(stop)).forEach(rig::send);
      rig.pass(Duration.ofHours(7));
      rig.restart();
      rig.pass(Duration.ofHours(24));
      rig.settle();

      List<State> finals =
          rig.records(Topic.STATES, State.class).stream().filter(State::getIsFinal).toList();
      assertThat(finals)
          .extracting(State::getDate)
          .containsExactly(session(0).date(), session(1).date(), session(2).date());
      assertThat(finals.get(0).getStale()).isEmpty();
      assertThat(finals.get(1).getStale()).contains("return");
      assertThat(finals.get(2).getStale()).contains("return", "implied");
      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .extracting(Alert::getRule)
          .contains("stale-input");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 900})
  void aDelayedIndexBesideLiveTicksIsWaitedForUntilItStops(int delaySeconds) {
    SymbolSettings live =
        SymbolSettings.of(
            Set.of(Topic.TICKS, Topic.IMPLIED),
            SETTINGS.sequencing().withInterval(Duration.ofMinutes(1)),
            SETTINGS.monitor());
    Instant start = session(0).open().plus(Duration.ofHours(1));
    try (var rig = new Rig(live, start)) {
      for (int second = 0; second < 300; second += 3) {
        rig.send(Scenario.tick(start.plusSeconds(second), 100));
        if (second % 15 == 0 && second < 180) {
          rig.send(Scenario.implied(start.plusSeconds(second - delaySeconds), 0.04));
        }
        rig.pass(Duration.ofSeconds(3));
      }

      assertThat(rig.rejects()).isEmpty();
      assertThat(rig.journal()).extracting(JournalEntry::time).endsWith(start.plusSeconds(240));
    }
  }

  @Test
  void aPauseInHistoryInventsNoSessionsSoTheRestCanFollowLater() {
    Instant cut = session(0).close();
    try (var rig = new Rig(SETTINGS)) {
      THREE_DAYS.stream().filter(event -> !event.time().isAfter(cut)).forEach(rig::send);
      rig.pass(Duration.ofHours(26));
      assertThat(rig.journal()).isEqualTo(JOURNAL.subList(0, 7));

      THREE_DAYS.stream().filter(event -> event.time().isAfter(cut)).forEach(rig::send);
      rig.complete(session(2).date());

      assertThat(rig.journal()).isEqualTo(JOURNAL);
    }
  }

  @Test
  void afterAnOutageProducersGetTheFullWaitAgain() {
    try (var rig = new Rig(SETTINGS)) {
      THREE_DAYS.stream().filter(MarketEvent.Tick.class::isInstance).forEach(rig::send);
      rig.pass(Duration.ofSeconds(2));
      rig.passBehind(Duration.ofMinutes(10));
      rig.pass(Duration.ofSeconds(8));
      assertThat(rig.journal()).isEmpty();

      rig.pass(Duration.ofSeconds(4));
      assertThat(rig.journal()).isNotEmpty();
    }
  }

  @Test
  void nowcastsDoNotWaitForTopicsThatSpeakOnceASession() {
    Instant noon = session(1).open().plus(Duration.ofHours(3));
    try (var rig = new Rig(SETTINGS)) {
      THREE_DAYS.stream()
          .filter(event -> !event.time().isAfter(session(0).close()))
          .forEach(rig::send);
      rig.complete(session(0).date());
      THREE_DAYS.stream()
          .filter(event -> event.time().isAfter(session(0).close()) && !event.time().isAfter(noon))
          .forEach(rig::send);

      assertThat(rig.journal()).isEqualTo(JOURNAL.subList(0, 9));
    }
  }

  @Test
  void aTickNanosecondsAfterAnIntervalsEndStaysOutOfIt() {
    Instant end = session(0).open().plus(Duration.ofHours(1));
    List<MarketEvent> events = new ArrayList<>(THREE_DAYS);
    events.add(Scenario.tick(end.plusNanos(400), 5001));
    try (var rig = new Rig(SETTINGS)) {
      events.stream().sorted(SETTINGS.sequencing().order()).forEach(rig::send);
      rig.complete(session(2).date());

      assertThat(rig.journal().get(0)).isEqualTo(JOURNAL.get(0));
    }
  }

  @Test
  void snapshotsAreRareAndTheStoreDoesNotGrowWithTheFeed() {
    SymbolSettings ticksOnly =
        Scenario.settings(Set.of(Topic.TICKS), Scenario.run(Scenario.MODEL, 16));
    Set<Bytes> snapshots = new HashSet<>();
    try (var rig = new Rig(ticksOnly)) {
      for (int second = 0; second < 6_000; second++) {
        rig.send(Scenario.tick(session(0).open().plusSeconds(second), 100 + 0.01 * (second % 3)));
        if (second % 50 == 0) {
          Map<Bytes, byte[]> store = rig.stores().get(Ordering.STORE);
          assertThat(store).hasSizeLessThan(45);
          store.forEach(
              (key, value) -> snapshots.add(Bytes.wrap(key.get()[0] == 's' ? value : new byte[0])));
        }
      }
    }
    assertThat(snapshots).hasSizeBetween(3, 15);
  }

  /** Each topic is disordered within the grace, then the topics are merged in random runs. */
  private static List<MarketEvent> shuffled(List<MarketEvent> events, Random random) {
    Map<Topic, PriorityQueue<Map.Entry<Instant, MarketEvent>>> topics = new EnumMap<>(Topic.class);
    for (MarketEvent event : events) {
      Instant sent = event.time().plusSeconds(random.nextLong(SETTINGS.grace().toSeconds()));
      topics
          .computeIfAbsent(
              Scenario.topicOf(event), topic -> new PriorityQueue<>(Map.Entry.comparingByKey()))
          .add(Map.entry(sent, event));
    }
    var queues = List.copyOf(topics.values());
    List<MarketEvent> merged = new ArrayList<>();
    while (merged.size() < events.size()) {
      var queue = queues.get(random.nextInt(queues.size()));
      for (int run = 1 << random.nextInt(7); run > 0 && !queue.isEmpty(); run--) {
        merged.add(queue.remove().getValue());
      }
    }
    return merged;
  }
}
