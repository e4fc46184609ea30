package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.SETTINGS;
import static io.vrpmon.internal.streams.topology.Scenario.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Feeds that stall, stray and correct themselves, held against a replay of what they meant. */
class RoughFeedsTest {
  private static final List<MarketEvent> THREE_DAYS = Scenario.sessions(3);
  private static final SymbolSettings TICKS =
      SymbolSettings.of(
          Set.of(Topic.TICKS),
          SETTINGS.sequencing().withInterval(Duration.ofMinutes(1)),
          SETTINGS.monitor());
  private static final SymbolSettings CLOSES =
      SymbolSettings.of(Set.of(Topic.CLOSES), SETTINGS.sequencing(), SETTINGS.monitor());

  @Test
  void aLiveFeedThatStopsForTwentyMinutesAndSendsItsBufferLosesNothing() {
    Instant start = session(0).close().minus(Duration.ofMinutes(50));
    List<MarketEvent> ticks = ticks(start, 301);
    try (var rig = new Rig(TICKS, start)) {
      sendLive(rig, ticks.subList(0, 120));
      rig.pass(Duration.ofMinutes(20));
      ticks.subList(120, 180).forEach(rig::send);
      rig.restart();
      ticks.subList(180, 240).forEach(rig::send);
      sendLive(rig, ticks.subList(240, 260));
      rig.restart();
      sendLive(rig, ticks.subList(260, 301));
      rig.complete(session(0).date());
      List<JournalEntry> replay = Scenario.journal(TICKS, ticks);
      List<JournalEntry> journal = rig.journal();
      List<State> blind =
          rig.records(Topic.STATES, State.class).stream()
              .filter(State::getReleasedBySilence)
              .toList();

      assertThat(rig.rejects()).isEmpty();
      assertThat(journal.subList(0, 20)).isEqualTo(replay.subList(0, 20));
      assertThat(journal.subList(40, 52)).isEqualTo(replay.subList(40, 52));
      assertThat(blind)
          .extracting(state -> state.getInputAges().get("realized"))
          .isEqualTo(IntStream.range(0, 20).mapToObj(minute -> 10.0 + 60 * minute).toList());
      assertThat(blind.get(0).getStale()).isEmpty();
      assertThat(blind.subList(1, 20)).allMatch(state -> state.getStale().contains("realized"));
    }
  }

  @Test
  void aFeedThatStallsOverMidnightInAMarketThatNeverClosesStillGetsItsSettlingTime() {
    var always = SequencerSettings.of(ExchangeCalendar.named("UTC,00:00-24:00"));
    var settings = SymbolSettings.of(Set.of(Topic.TICKS), always, SETTINGS.monitor());
    Instant start = Instant.parse("2024-03-05T23:48:00Z");
    List<MarketEvent> ticks = ticks(start, 132);
    try (var rig = new Rig(settings, start)) {
      sendLive(rig, ticks.subList(0, 12));
      rig.pass(Duration.ofMinutes(20));
      ticks.subList(12, 132).forEach(rig::send);
      rig.pass(Duration.ofSeconds(20));

      assertThat(rig.rejects()).isEmpty();
      assertThat(finals(rig.journal()))
          .containsExactly(finals(Scenario.journal(settings, ticks)).get(0));
    }
  }

  @Test
  void aGapThatIsFilledAfterTheFeedHasGoneOnCountsTowardLaterFigures() {
    List<MarketEvent> ticks = ticks(session(0).close().minus(Duration.ofMinutes(30)), 181);
    try (var rig = new Rig(TICKS)) {
      ticks.subList(0, 40).forEach(rig::send);
      ticks.subList(100, 181).forEach(rig::send);
      rig.settle();
      ticks.subList(40, 100).forEach(rig::send);
      rig.restart();
      rig.complete(session(0).date());
      List<JournalEntry> replay = Scenario.journal(TICKS, ticks);

      assertThat(rig.rejects()).isEmpty();
      assertThat(rig.journal().get(29)).isNotEqualTo(replay.get(29));
      assertThat(rig.journal().subList(30, 32)).isEqualTo(replay.subList(30, 32));
    }
  }

  @Test
  void anOpenTransactionIsNotSilenceAndHoldsUpOnlyTheSymbolsThatItFeeds() {
    var symbols = new Symbols(Map.of(Rig.SYMBOL, TICKS, "DAX", CLOSES));
    try (var rig = new Rig(symbols, Limits.DEFAULT, Rig.INLINE, Rig.LONG_AFTER)) {
      ticks(session(0).open(), 5).forEach(rig::send);
      rig.send("DAX", close(0, 100));
      rig.blocked.add(Topic.TICKS);
      rig.pass(Duration.ofMinutes(3));
      assertThat(rig.records(Topic.STATES, State.class))
          .extracting(State::getSymbol)
          .containsExactly("DAX");
      assertThat(rig.stalled.get()).isEqualTo(1);

      rig.blocked.clear();
      rig.pass(Duration.ofSeconds(20));
      assertThat(rig.stalled.get()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 365", "1, 365", "100, 365", "100, 1", "100, 7", "150, 365"})
  void oneTickWithALaterDateIsTheOnlyOneLost(int position, int days) {
    List<MarketEvent> ticks =
        THREE_DAYS.stream().filter(MarketEvent.Tick.class::isInstance).toList();
    SymbolSettings hourly =
        Scenario.settings(Set.of(Topic.TICKS), Scenario.run(Scenario.MODEL, 16));
    try (var rig = new Rig(hourly)) {
      ticks.subList(0, position).forEach(rig::send);
      rig.send(Scenario.tick(ticks.get(position).time().plus(Duration.ofDays(days)), 5000));
      rig.restart();
      ticks.subList(position, ticks.size()).forEach(rig::send);
      rig.complete(session(2).date());

      assertThat(rig.rejects())
          .extracting(Reject::getReason, Reject::getOffset)
          .containsExactly(tuple(RejectReason.INVALID, (long) position));
      assertThat(rig.journal()).isEqualTo(Scenario.journal(hourly, ticks));
    }
  }

  @Test
  void aLoneCloseOfALaterYearOutlastsSilenceAndShowsAsAStall() {
    try (var rig = new Rig(CLOSES)) {
      List.of(close(0, 100), close(1, 101), close(250, 102)).forEach(rig::send);
      rig.pass(Duration.ofMinutes(3));
      assertThat(rig.journal()).hasSize(2);
      assertThat(rig.stalled.get()).isEqualTo(1);

      IntStream.range(2, 6).forEach(day -> rig.send(close(day, 100 + day)));
      rig.complete(session(5).date());
      assertThat(rig.journal()).hasSize(6);
      assertThat(rig.rejects()).extracting(Reject::getOffset).containsExactly(2L);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTrueGapInAHistoryIsCrossed(boolean promised) {
    List<MarketEvent> closes =
        IntStream.of(0, 1, 20, 40, 41, promised ? 90 : 43)
            .mapToObj(day -> close(day, 100))
            .toList();
    try (var rig = new Rig(CLOSES)) {
      closes.forEach(rig::send);
      if (promised) {
        rig.complete(session(90).date());
      } else {
        rig.pass(Duration.ofMinutes(1));
      }

      assertThat(rig.rejects()).isEmpty();
      assertThat(rig.journal()).isEqualTo(Scenario.journal(CLOSES, closes));
    }
  }

  @Test
  void aPromiseForALaterYearClosesOnlyTheSessionsSoFar() {
    try (var rig = new Rig(CLOSES)) {
      rig.send(close(0, 100));
      rig.complete(session(250).date());
      assertThat(rig.journal()).hasSize(1);

      rig.restart();
      rig.send(close(1, 101));
      rig.complete(session(1).date());
      assertThat(rig.journal()).hasSize(2);
      assertThat(rig.rejects()).extracting(Reject::getTopic).containsExactly("vrpmon.progress");
    }
  }

  @Test
  void aCloseIsCorrectedBySendingItAgainUntilItsSessionIsFinal() {
    try (var rig = new Rig(CLOSES, session(1).close().plusSeconds(60))) {
      List.of(close(0, 100), close(1, 103)).forEach(rig::send);
      rig.pass(Duration.ofMinutes(20));
      rig.send(close(1, 102));
      rig.pass(Duration.ofMinutes(10));
      rig.send(close(1, 101));

      assertThat(rig.journal())
          .isEqualTo(Scenario.journal(CLOSES, List.of(close(0, 100), close(1, 102))));
      assertThat(rig.rejects())
          .singleElement()
          .matches(reject -> reject.getOffset() == 3 && reject.getReason() == RejectReason.LATE)
          .matches(reject -> reject.getMessage().contains("vrpmon correct"));
    }
  }

  @Test
  void farValuesAreRejectedByTheirOffsetsAndLeftOutAsAReplayLeavesThemOut() {
    List<MarketEvent> events = new ArrayList<>(THREE_DAYS);
    Instant noon = session(1).open().plus(Duration.ofHours(3));
    events.add(Scenario.implied(noon.plusSeconds(1), 9.99 * 9.99));
    events.add(Scenario.tick(noon.plusSeconds(60), 500_000));
    events.add(Scenario.tick(noon.plusSeconds(120), 500_000));
    events.add(Scenario.implied(session(1).close().plusSeconds(1), 0.0017 * 0.0017));
    events.add(close(1, 25_000));
    events.sort(SETTINGS.sequencing().order());
    try (var rig = new Rig(SETTINGS)) {
      events.forEach(rig::send);
      rig.restart();
      rig.complete(session(2).date());

      assertThat(rig.rejects())
          .allMatch(reject -> reject.getReason() == RejectReason.INVALID)
          .extracting(Reject::getTopic, Reject::getOffset)
          .containsExactlyInAnyOrder(
              tuple("vrpmon.ticks", 79L + 37),
              tuple("vrpmon.ticks", 79L + 38),
              tuple("vrpmon.implied", 14L + 7),
              tuple("vrpmon.implied", 14L + 15),
              tuple("vrpmon.closes", 2L));
      assertThat(rig.journal()).isEqualTo(Scenario.journal(SETTINGS, events));
      assertThat(finals(rig.journal())).isEqualTo(finals(Scenario.journal(SETTINGS, THREE_DAYS)));
    }
  }

  @Test
  void aForgottenSymbolFreesItsPlaceAndItsStateAndStartsAnew() {
    var limits = new Limits(1, 100_000, 10, 1_000);
    List<MarketEvent> older = List.of(close(0, 100), close(1, 101));
    try (var rig =
        new Rig(new Symbols(Map.of(Symbols.ANY, CLOSES)), limits, Rig.INLINE, Rig.LONG_AFTER)) {
      List.of(close(8, 100), close(9, 101), close(250, 1)).forEach(rig::send);
      rig.complete(session(9).date());
      rig.send(Topic.CORRECTIONS, CorrectionRecords.forgetting(Rig.SYMBOL, "desk", "a wrong feed"));
      rig.send(Topic.CORRECTIONS, CorrectionRecords.forgetting("NDX", "desk", "never seen"));
      rig.settle();

      assertThat(rig.stores().values())
          .flatMap(Map::keySet)
          .noneMatch(key -> key.toString().contains(Rig.SYMBOL));
      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .last()
          .matches(alert -> alert.getMessage().equals("forgotten by desk: a wrong feed"));

      older.forEach(rig::send);
      rig.complete(session(1).date());
      assertThat(rig.rejects()).extracting(Reject::getSymbol).containsExactly("NDX");
      assertThat(rig.records(Topic.JOURNAL, JournalRecord.class))
          .extracting(JournalRecord::getSequence)
          .containsExactly(0L, 1L, 2L, 0L, 1L);
      assertThat(rig.outputs().get(Topic.STATES).subList(2, 4))
          .isEqualTo(Scenario.outputs(CLOSES, Scenario.journal(CLOSES, older)).get(Topic.STATES));
    }
  }

  /** A random walk with a tick every ten seconds. */
  private static List<MarketEvent> ticks(Instant start, int count) {
    var random = new Random(1);
    List<MarketEvent> ticks = new ArrayList<>();
    double price = 5000;
    for (int i = 0; i < count; i++) {
      price *= 1 + 1e-4 * random.nextGaussian();
      ticks.add(Scenario.tick(start.plusSeconds(10L * i), price));
    }
    return ticks;
  }

  private static void sendLive(Rig rig, List<MarketEvent> ticks) {
    for (MarketEvent tick : ticks) {
      rig.send(tick);
      rig.pass(Duration.ofSeconds(10));
    }
  }

  private static MarketEvent close(int day, double price) {
    return new MarketEvent.SessionClose(
        session(day).close(), session(day).date(), price, Double.NaN);
  }

  private static List<JournalEntry> finals(List<JournalEntry> journal) {
    return journal.stream()
        .filter(entry -> entry instanceof Observation seen && seen.isFinal())
        .toList();
  }
}
