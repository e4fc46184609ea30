package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.SETTINGS;
import static io.vrpmon.internal.streams.topology.Scenario.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.ModelParameters;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.RateReport;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.SessionClose;
import io.vrpmon.schemas.Tick;
import io.vrpmon.schemas.Topic;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RejectsTest {
  private static final Instant OPEN = session(0).open();
  private static final List<MarketEvent> DAY = Scenario.sessions(1);

  static Stream<Arguments> badRecords() {
    Instant later = Rig.LONG_AFTER;
    return Stream.of(
        Arguments.of(Topic.TICKS, null, RejectReason.MALFORMED, "no value"),
        Arguments.of(Topic.TICKS, "garbage".getBytes(UTF_8), RejectReason.MALFORMED, "not Avro"),
        bad(Topic.TICKS, new Tick("SPX", later, -1.0, null), RejectReason.INVALID, "price"),
        bad(Topic.TICKS, new Tick("SPX", later, null, null), RejectReason.INVALID, "neither"),
        bad(
            Topic.TICKS,
            new Tick("SPX", later.plusSeconds(60), 1.0, null),
            RejectReason.INVALID,
            "but was sent at"),
        bad(
            Topic.CLOSES,
            new SessionClose("SPX", later, LocalDate.of(2026, 1, 6), 1.0, null),
            RejectReason.INVALID,
            "but was sent at"),
        bad(
            Topic.TICKS,
            new Tick("SPX", Micros.instant(OPEN.toEpochMilli()), 1.0, null),
            RejectReason.INVALID,
            "microseconds"),
        bad(
            Topic.TICKS,
            new Tick("SPX\n", OPEN, 1.0, null),
            RejectReason.INVALID,
            "control characters"),
        bad(Topic.TICKS, new Tick("", OPEN, 1.0, null), RejectReason.INVALID, "1 to 64"),
        bad(
            Topic.TICKS,
            new Tick("NDX", OPEN, 1.0, null),
            RejectReason.NOT_CONFIGURED,
            "no symbol NDX"),
        bad(
            Topic.RATES,
            new RateReport("SPX", OPEN, 0.05),
            RejectReason.NOT_CONFIGURED,
            "rates is not among"),
        bad(
            Topic.CLOSES,
            new SessionClose("SPX", OPEN, LocalDate.ofEpochDay(Integer.MAX_VALUE), 1.0, null),
            RejectReason.INVALID,
            "2200"),
        bad(
            Topic.PROGRESS,
            new Progress("SPX", LocalDate.of(2026, 1, 5)),
            RejectReason.INVALID,
            "had not closed"),
        bad(
            Topic.PROGRESS,
            new Progress("SPX", LocalDate.ofEpochDay(Integer.MIN_VALUE)),
            RejectReason.INVALID,
            "1800"),
        bad(
            Topic.PARAMETERS,
            parameters("fulop-li", Map.of(), Map.of()),
            RejectReason.NOT_CONFIGURED,
            "does not run"),
        bad(
            Topic.PARAMETERS,
            parameters(Scenario.MODEL, Map.of("kappa", -1.0), Map.of()),
            RejectReason.INVALID,
            "kappa"),
        bad(
            Topic.PARAMETERS,
            parameters(Scenario.MODEL, Map.of("zeta", 1.0), Map.of()),
            RejectReason.INVALID,
            "unknown parameter"),
        bad(
            Topic.PARAMETERS,
            parameters(Scenario.MODEL, Map.of(), Map.of("kappa", List.of(1.0), "theta", List.of())),
            RejectReason.INVALID,
            "same number of draws"),
        Arguments.of(Topic.JOURNAL, new byte[] {1}, RejectReason.MALFORMED, "not Avro"));
  }

  @ParameterizedTest
  @MethodSource("badRecords")
  void aBadFirstRecordIsRejectedAsItCameAndChangesNothing(
      Topic topic, byte[] value, RejectReason reason, String words) {
    try (var rig = new Rig(SETTINGS)) {
      rig.sendBytes(topic, value);
      DAY.forEach(rig::send);
      rig.complete(session(0).date());

      assertThat(rig.rejects()).hasSize(1);
      Reject reject = rig.rejects().get(0);
      assertThat(reject.getReason()).isEqualTo(reason);
      assertThat(reject.getMessage()).contains(words);
      assertThat(reject.getTopic()).isEqualTo("vrpmon." + topic.label());
      assertThat(reject.getOffset()).isZero();
      assertThat(reject.getKey()).isEqualTo(ByteBuffer.wrap("SPX".getBytes(UTF_8)));
      assertThat(reject.getValue()).isEqualTo(value == null ? null : ByteBuffer.wrap(value));
      assertThat(rig.journal()).isEqualTo(Scenario.journal(SETTINGS, DAY));
    }
  }

  @Test
  void aRecordFromTheFutureIsRejectedAlsoWhenABacklogIsReadAfterItsTime() {
    try (var rig = new Rig(SETTINGS)) {
      rig.sendAsOf(OPEN, Scenario.tick(OPEN.plus(Duration.ofHours(3)), 5000));
      DAY.forEach(event -> rig.sendAsOf(event.time(), event));
      rig.complete(session(0).date());

      assertThat(rig.rejects()).extracting(Reject::getReason).containsExactly(RejectReason.INVALID);
      assertThat(rig.journal()).isEqualTo(Scenario.journal(SETTINGS, DAY));
    }
  }

  @Test
  void aStrayPrintKeepsItsOriginThoughARestartComesBeforeItsVerdict() {
    var symbols = Scenario.settings(Set.of(Topic.TICKS), Scenario.run(Scenario.MODEL, 16));
    try (var rig = new Rig(symbols)) {
      IntStream.range(0, 100)
          .forEach(second -> rig.send(Scenario.tick(OPEN.plusSeconds(second), 100)));
      var stray = new Tick("SPX", OPEN.plusSeconds(100), 80.0, null);
      long offset = rig.send(Topic.TICKS, stray);
      rig.send(Scenario.tick(OPEN.plusSeconds(101).plus(symbols.grace()), 100));
      rig.settle();
      rig.send(ParameterSet.of(Scenario.MODEL, "forces a snapshot", Map.of()));
      rig.restart();
      rig.complete(session(0).date());

      assertThat(rig.rejects())
          .extracting(Reject::getOffset, Reject::getValue)
          .containsExactly(tuple(offset, ByteBuffer.wrap(Rig.FRAMES.write(Topic.TICKS, stray))));
    }
  }

  @Test
  void recordsPastALimitAreRejectedWithItsName() {
    var any =
        new Symbols(
            Map.of(
                Symbols.ANY,
                Scenario.settings(
                    Set.of(Topic.TICKS, Topic.OPTION_QUOTES), Scenario.run(Scenario.MODEL, 16))));
    var quote =
        new OptionQuote(OPEN.plus(Duration.ofDays(30)), 100, true, 1, 2, Double.NaN, Double.NaN);
    try (var rig = new Rig(any, new Limits(2, 1_000, 3, 100), Rig.INLINE, Rig.LONG_AFTER)) {
      rig.send("A", new MarketEvent.OptionQuotes(OPEN, true, 100, Collections.nCopies(100, quote)));
      rig.send("A", new MarketEvent.OptionQuotes(OPEN, true, 100, Collections.nCopies(4, quote)));
      Stream.of("A", "B", "C").forEach(symbol -> rig.send(symbol, Scenario.tick(OPEN, 100)));

      assertThat(rig.rejects())
          .allMatch(reject -> reject.getReason() == RejectReason.OVER_LIMIT)
          .extracting(reject -> reject.getMessage().replaceFirst(".*; ", ""))
          .containsExactly(
              "limits.record-bytes is 1000",
              "limits.quotes is 3",
              "limits.symbols-per-partition is 2");
    }
  }

  @Test
  void aJournalLineThatComesTwiceIsFilteredOnce() {
    try (var rig = new Rig(SETTINGS)) {
      DAY.forEach(rig::send);
      rig.complete(session(0).date());
      Map<Topic, List<SpecificRecord>> once = rig.outputs();

      rig.send(Topic.JOURNAL, rig.records(Topic.JOURNAL, JournalRecord.class).get(6));

      assertThat(rig.outputs()).isEqualTo(once);
      assertThat(rig.rejects()).extracting(Reject::getReason).containsExactly(RejectReason.LATE);
    }
  }

  private static Arguments bad(
      Topic topic, SpecificRecord record, RejectReason reason, String words) {
    return Arguments.of(topic, Rig.FRAMES.write(topic, record), reason, words);
  }

  private static ModelParameters parameters(
      String model, Map<String, Double> values, Map<String, List<Double>> draws) {
    return new ModelParameters("SPX", model, "v1", values, Map.of(), draws, null, null);
  }
}
