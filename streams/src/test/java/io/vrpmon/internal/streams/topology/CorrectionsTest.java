package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Frames;
import io.vrpmon.internal.streams.filtering.Filtering;
import io.vrpmon.internal.streams.filtering.Workers;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.streams.stage.Stage;
import io.vrpmon.internal.testing.Corrected;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.CorrectedSession;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

/** Corrections, and the other reasons to derive a state again, as the topologies meet them. */
class CorrectionsTest {
  private static final SymbolSettings CLOSES = closesOnly(Scenario.run(Scenario.MODEL, 16));

  private static SymbolSettings closesOnly(ModelRun... runs) {
    return Scenario.settings(Set.of(Topic.CLOSES), runs);
  }

  private static List<MarketEvent> closes(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            index ->
                (MarketEvent)
                    new MarketEvent.SessionClose(
                        session(index).close(),
                        session(index).date(),
                        5000 + 30 * Math.sin(index),
                        Double.NaN))
        .toList();
  }

  private static void feed(Rig rig, int from, int to) {
    closes(from, to).forEach(rig::send);
    rig.complete(session(to - 1).date());
    rig.settle();
  }

  private static CorrectionReport report(String reason, CorrectedSession.Builder session) {
    return new CorrectionReport(Rig.SYMBOL, "tester", reason, List.of(session.build()), false);
  }

  private static CorrectedSession.Builder on(LocalDate date) {
    return CorrectedSession.newBuilder().setDate(date);
  }

  /** Makes each restated session use up a worker's slice of time, on any machine. */
  private static Frames slowToRestate() {
    return new Frames(
        Topic.DEFAULT_PREFIX,
        topic ->
            Serdes.<SpecificRecord>serdeFrom(
                (name, record) -> {
                  if (topic == Topic.RESTATEMENTS) {
                    LockSupport.parkNanos(Stage.SLICE.toNanos());
                  }
                  return Rig.FRAMES.write(topic, record);
                },
                (name, frame) -> Rig.FRAMES.read(topic, frame)),
        () -> false);
  }

  @Test
  void aProducersRecordCorrectsATickFedSymbolInMidSessionAndItsNowcastsFollow() {
    List<MarketEvent> clean = Scenario.sessions(3);
    var right =
        clean.stream()
            .filter(MarketEvent.SessionClose.class::isInstance)
            .map(MarketEvent.SessionClose.class::cast)
            .toList()
            .get(1);
    var wrong =
        new MarketEvent.SessionClose(right.time(), right.date(), right.price() * 1.01, Double.NaN);
    var noon = session(2).open().plus(Duration.ofMinutes(150));
    try (var rig = new Rig(Scenario.SETTINGS)) {
      clean.stream()
          .filter(event -> event.time().isBefore(noon))
          .forEach(event -> rig.send(event.equals(right) ? wrong : event));
      rig.complete(right.date());
      rig.settle();
      rig.send(Topic.CORRECTIONS, report("a bad print", on(right.date()).setClose(right.price())));
      rig.settle();
      clean.stream().filter(event -> !event.time().isBefore(noon)).forEach(rig::send);
      rig.complete(session(2).date());

      List<JournalEntry> journal = rig.journal();
      assertThat(KnownHistory.of(journal).sessions())
          .isEqualTo(KnownHistory.of(Scenario.journal(Scenario.SETTINGS, clean)).sessions());
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(Scenario.SETTINGS, journal));
      assertThat(rig.records(Topic.RESTATEMENTS, Restatement.class))
          .extracting(Restatement::getDate, Restatement::getRevision)
          .containsExactly(tuple(right.date(), 1));
      List<State> states = rig.records(Topic.STATES, State.class);
      assertThat(states).extracting(State::getTime).isSorted().doesNotHaveDuplicates();
      assertThat(states.subList(states.size() - 2, states.size()))
          .allMatch(state -> state.getRevision() == 1)
          .extracting(State::getVariance)
          .isEqualTo(
              Scenario.outputs(Scenario.SETTINGS, Scenario.journal(Scenario.SETTINGS, clean))
                  .get(Topic.STATES)
                  .stream()
                  .skip(states.size() - 2)
                  .map(state -> ((State) state).getVariance())
                  .toList());
    }
  }

  @Test
  void aFaultyCorrectionIsRejectedWithItsCauseAndChangesNothing() {
    LocalDate date = session(1).date();
    try (var rig = new Rig(CLOSES)) {
      feed(rig, 0, 3);
      Stream.of(
              report(" ", on(date).setClose(5000.0)),
              report("why", on(date).setClose(-1.0)),
              report("why", on(date).setRealizedVariance(Double.POSITIVE_INFINITY)),
              report("why", on(date)),
              report("why", on(date).setVoided(List.of("vix"))),
              report("why", on(LocalDate.of(2100, 1, 4)).setClose(5000.0)),
              report("why", on(LocalDate.ofEpochDay(Integer.MIN_VALUE)).setClose(5000.0)))
          .forEach(report -> rig.send(Topic.CORRECTIONS, report));

      assertThat(rig.rejects()).allMatch(reject -> reject.getReason() == RejectReason.INVALID);
      assertThat(rig.rejects())
          .extracting(Reject::getMessage)
          .zipSatisfy(
              List.of(
                  "reason",
                  "the close",
                  "realized variance",
                  "no value",
                  "'vix'",
                  "not begun",
                  "1800"),
              (message, cause) -> assertThat(message).contains(cause));
      assertThat(rig.journal()).hasSize(3);
    }
  }

  @Test
  void aLongRestatementLetsAnotherSymbolGoOnAndSurvivesACrashInItsMiddle() {
    List<Runnable> jobs = new ArrayList<>();
    var symbols = new Symbols(Map.of(Rig.SYMBOL, CLOSES, "NDX", CLOSES));
    try (var rig =
        new Rig(symbols, Limits.DEFAULT, new Workers(jobs::add, jobs::add), Rig.LONG_AFTER)) {
      Runnable oneJob =
          () -> {
            jobs.remove(0).run();
            rig.passBehind(Duration.ofMillis(20));
          };
      rig.restart(symbols, slowToRestate(), rig.stores());
      feed(rig, 0, 8);
      while (!jobs.isEmpty()) {
        oneJob.run();
      }
      rig.send(
          Topic.CORRECTIONS,
          CorrectionRecords.toRecord(
              Rig.SYMBOL, Corrected.of(Corrected.close(session(0).date(), 4990))));
      rig.settle();
      rig.send("NDX", closes(0, 1).get(0));
      rig.send(Topic.PROGRESS, new Progress("NDX", session(0).date()));
      rig.pass(Duration.ofSeconds(3));
      oneJob.run();
      oneJob.run();

      assertThat(rig.records(Topic.STATES, State.class))
          .extracting(State::getSymbol)
          .contains("NDX");
      assertThat(rig.records(Topic.RESTATEMENTS, Restatement.class)).isEmpty();

      jobs.clear();
      rig.restart();
      while (!jobs.isEmpty()) {
        oneJob.run();
      }
      assertThat(rig.records(Topic.RESTATEMENTS, Restatement.class))
          .extracting(Restatement::getDate)
          .isEqualTo(IntStream.range(1, 8).mapToObj(index -> session(index).date()).toList());
    }
  }

  @Test
  void aCheckpointOverOneMebibyteIsStoredInPiecesAndUsed() {
    SymbolSettings large = closesOnly(Scenario.run(Scenario.MODEL, 140_000));
    try (var rig = new Rig(large)) {
      feed(rig, 0, 34);
      Map<Bytes, byte[]> stored = rig.stores().get(Filtering.STORE);
      rig.restart();
      rig.send(Topic.CORRECTIONS, report("why", on(session(33).date()).setClose(4990.0)));
      List<JournalEntry> journal = rig.journal();

      assertThat(stored.values().stream().mapToInt(value -> value.length).sum())
          .isGreaterThan(2 << 20);
      assertThat(stored.values()).allMatch(value -> value.length < Frames.MAX_BYTES);
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(large, journal));
    }
  }

  @Test
  void addedModelsAndAFirstPracticalFilterStartFromTheWholeJournal() {
    ModelRun martin = Scenario.run("martin-forbes-grose", 16);
    SymbolSettings before = Scenario.SETTINGS;
    SymbolSettings after =
        Scenario.settings(
            Scenario.TOPICS,
            Scenario.run(Scenario.MODEL, 64),
            martin,
            martin.withFilter(martin.definition().filter("practical").withParticles(4)));
    List<MarketEvent> events = Scenario.sessions(4);
    try (var rig = new Rig(before)) {
      events.stream().filter(event -> event.time().isBefore(session(3).open())).forEach(rig::send);
      rig.complete(session(2).date());
      int earlier = rig.outputs().get(Topic.STATES).size();
      rig.restart(new Symbols(Map.of(Rig.SYMBOL, after)), Rig.FRAMES, rig.stores());
      events.stream().filter(event -> !event.time().isBefore(session(3).open())).forEach(rig::send);
      rig.complete(session(3).date());

      assertThat(rig.outputs().get(Topic.STATES).stream().skip(earlier))
          .containsExactlyInAnyOrderElementsOf(
              Scenario.outputs(after, rig.journal()).get(Topic.STATES).stream()
                  .filter(state -> ((State) state).getDate().equals(session(3).date()))
                  .toList());
      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .extracting(Alert::getRule)
          .doesNotContain("journal-gap");
    }
  }

  @Test
  void aDamagedSnapshotIsReplacedFromTheJournal() {
    try (var rig = new Rig(CLOSES)) {
      feed(rig, 0, 5);
      rig.send(Topic.CORRECTIONS, report("why", on(session(2).date()).setClose(4990.0)));
      rig.settle();
      Map<String, Map<Bytes, byte[]>> stores = rig.stores();
      stores
          .get(Filtering.STORE)
          .replaceAll((key, value) -> key.get()[0] == 's' ? new byte[] {0, 0, 0, 2, 9} : value);
      rig.restart(new Symbols(Map.of(Rig.SYMBOL, CLOSES)), Rig.FRAMES, stores);
      feed(rig, 5, 7);

      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(CLOSES, rig.journal()));
    }
  }
}
