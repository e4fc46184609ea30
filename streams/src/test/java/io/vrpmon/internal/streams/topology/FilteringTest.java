package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.SETTINGS;
import static io.vrpmon.internal.streams.topology.Scenario.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.filtering.Filtering;
import io.vrpmon.internal.streams.filtering.Workers;
import io.vrpmon.internal.streams.ordering.Ordering;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.StoreFormat;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class FilteringTest {
  private static final List<MarketEvent> THREE_DAYS = Scenario.sessions(3);

  @Test
  void aFutureParameterVersionLeavesThePastUnchangedAndAnOldOneRollsItBack() {
    var second =
        new ParameterSet(
            Scenario.MODEL,
            "v2",
            Map.of("theta", 0.09),
            Map.of("theta", 0.01),
            List.of(Map.of("theta", 0.08), Map.of("theta", 0.1)),
            session(0).date(),
            session(1).date());
    try (var rig = new Rig(SETTINGS)) {
      rig.send(second);
      rig.restart();
      THREE_DAYS.stream()
          .filter(event -> event.time().isBefore(session(2).open()))
          .forEach(rig::send);
      rig.complete(session(1).date());
      rig.settle();
      rig.send(ParameterSet.of(Scenario.MODEL, "v1", Map.of()));
      THREE_DAYS.stream()
          .filter(event -> !event.time().isBefore(session(2).open()))
          .forEach(rig::send);
      rig.complete(session(2).date());

      List<SpecificRecord> states = rig.outputs().get(Topic.STATES);
      assertThat(states.subList(0, 7))
          .isEqualTo(
              Scenario.outputs(SETTINGS, Scenario.journal(SETTINGS, THREE_DAYS))
                  .get(Topic.STATES)
                  .subList(0, 7));
      assertThat(states.stream().map(state -> ((State) state).getParameterVersion()).distinct())
          .containsExactly("default", "v2", "v1");
      assertThat(rig.journal())
          .contains(new ParameterChange(session(1).date(), session(1).open(), second));
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(SETTINGS, rig.journal()));
    }
  }

  @Test
  void aStuckPracticalFilterHoldsUpNothingAndCatchesUpAfterARestart() {
    ModelRun fast = Scenario.run("martin-forbes-grose", 64);
    SymbolSettings both =
        Scenario.settings(
            Scenario.TOPICS,
            fast,
            fast.withFilter(fast.definition().filter("practical").withParticles(8)));
    var stuck = new AtomicBoolean(true);
    var workers =
        new Workers(
            Runnable::run,
            job -> Optional.of(job).filter(any -> !stuck.get()).ifPresent(Runnable::run));
    List<SpecificRecord> expected =
        Scenario.outputs(both, Scenario.journal(both, THREE_DAYS)).get(Topic.STATES);
    try (var rig =
        new Rig(new Symbols(Map.of(Rig.SYMBOL, both)), Limits.DEFAULT, workers, Rig.LONG_AFTER)) {
      THREE_DAYS.forEach(rig::send);
      rig.complete(session(2).date());
      assertThat(rig.outputs().get(Topic.STATES)).hasSize(21);
      assertThat(rig.backlog.get()).isEqualTo(21);

      stuck.set(false);
      rig.restart();

      assertThat(rig.outputs().get(Topic.STATES))
          .hasSize(24)
          .containsExactlyInAnyOrderElementsOf(expected);
      assertThat(rig.backlog.get()).isZero();
    }
  }

  @Test
  void aBacklogAtTheLargestParticleCountIsFiledWithoutRunningAFilterOnTheStreamThread() {
    SymbolSettings largest =
        Scenario.settings(
            Scenario.TOPICS, Scenario.run(Scenario.MODEL, FilterSettings.MAX_PARTICLES));
    List<Runnable> jobs = new ArrayList<>();
    try (var rig =
        new Rig(
            new Symbols(Map.of(Rig.SYMBOL, largest)),
            Limits.DEFAULT,
            new Workers(jobs::add, jobs::add),
            Rig.LONG_AFTER)) {
      THREE_DAYS.forEach(rig::send);
      rig.complete(session(2).date());

      assertThat(rig.journal()).hasSize(21);
      assertThat(rig.backlog.get()).isEqualTo(21);
      assertThat(jobs).hasSize(1);
    }
  }

  @Test
  void stateOverOneMebibyteIsStoredInPiecesAndRestoredExactly() {
    SymbolSettings large =
        Scenario.settings(Set.of(Topic.CLOSES), Scenario.run(Scenario.MODEL, 150_000));
    List<MarketEvent> closes =
        THREE_DAYS.stream().filter(MarketEvent.SessionClose.class::isInstance).toList();
    try (var rig = new Rig(large)) {
      closes.forEach(rig::send);
      rig.settle();
      Collection<byte[]> stored = rig.stores().get(Filtering.STORE).values();
      rig.restart();
      rig.complete(session(2).date());

      assertThat(stored.stream().mapToInt(value -> value.length).sum()).isGreaterThan(1 << 20);
      assertThat(stored).allMatch(value -> value.length < Frames.MAX_BYTES);
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(large, Scenario.journal(large, closes)));
    }
  }

  @Test
  void linesOfASymbolThatThisInstanceLacksAreKeptAndAGapRaisesAnAlert() {
    List<JournalEntry> journal = Scenario.journal(SETTINGS, THREE_DAYS).subList(0, 7);
    try (var rig = new Rig(new Symbols(Map.of()), Limits.DEFAULT, Rig.INLINE, Rig.LONG_AFTER)) {
      IntStream.range(0, 7)
          .forEach(
              line ->
                  rig.send(
                      Topic.JOURNAL, JournalRecords.toRecord(Rig.SYMBOL, line, journal.get(line))));
      rig.restart(new Symbols(Map.of(Rig.SYMBOL, SETTINGS)), Rig.FRAMES, rig.stores());
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(SETTINGS, journal));

      rig.send(
          Topic.JOURNAL,
          JournalRecords.toRecord(Rig.SYMBOL, 9, Scenario.journal(SETTINGS, THREE_DAYS).get(9)));
      rig.settle();

      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .extracting(Alert::getRule, Alert::getValue)
          .contains(tuple("journal-gap", 2.0));
    }
  }

  @Test
  void stateOfALaterFormatIsRefusedByName() {
    var rig = new Rig(SETTINGS);
    THREE_DAYS.forEach(rig::send);
    Map<String, Map<Bytes, byte[]>> stores = rig.stores();
    ByteBuffer.wrap(stores.get(Ordering.STORE).get(Bytes.wrap("cSPX".getBytes(UTF_8))))
        .putInt(StoreFormat.VERSION + 1);

    assertThatThrownBy(
            () -> rig.restart(new Symbols(Map.of(Rig.SYMBOL, SETTINGS)), Rig.FRAMES, stores))
        .rootCause()
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("has format 2");
  }
}
