package io.vrpmon.internal.model.monitor.fold;

import static io.vrpmon.internal.testing.Outputs.ofAnyVintage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.archive.Archive;
import io.vrpmon.internal.model.monitor.archive.MemoryArchive;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.testing.Corrected;
import io.vrpmon.internal.testing.Outputs;
import io.vrpmon.internal.testing.Sample;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a state comes to be derived again, it must have the bits of a plain replay. */
class RestatementTest {
  private static final SequencerSettings MARKET =
      SequencerSettings.of(ExchangeCalendar.named("XNYS"));
  private static final ModelRun CHEAP = small("dufays-sv");
  private static final MonitorSettings PLAIN = settings(0, CHEAP);
  private static final List<Observation> CLEAN = history(CHEAP, 330);

  private static ModelRun small(String model) {
    ModelRun run = ModelRun.of(ModelCatalog.named(model));
    return run.withFilter(run.filter().withParticles(32));
  }

  private static MonitorSettings settings(int paths, ModelRun... runs) {
    MonitorSettings usual = MonitorSettings.of(List.of(runs));
    return new MonitorSettings(usual.seed(), usual.runs(), List.of(30), paths, usual.alerts());
  }

  private static List<Observation> history(ModelRun run, int sessions) {
    return Sample.of(run.model(), sessions, 3).history().stream()
        .map(session -> session.withTime(MARKET.finalAt(session.date())))
        .toList();
  }

  private static List<Observation> withCrash(List<Observation> sessions, int index) {
    List<Observation> spoilt = new ArrayList<>(sessions);
    spoilt.set(index, sessions.get(index).withReturn(-0.2));
    return spoilt;
  }

  /** Gives these sessions their values, before the session {@code open}. */
  private static CorrectionEntry correction(List<Observation> sessions, Observation open) {
    return CorrectionRules.entry(
        MARKET,
        open.date(),
        open.time(),
        Corrected.of(sessions.stream().map(SessionCorrection::of).toList()),
        ClosingPrices.NONE);
  }

  private static ParameterChange change(Observation from, double theta) {
    return new ParameterChange(
        from.date(),
        from.time(),
        ParameterSet.of("dufays-sv", "theta " + theta, Map.of("theta", theta)));
  }

  private static List<String> next(Monitor monitor, List<? extends JournalEntry> entries) {
    return ofAnyVintage(Outputs.of(monitor, entries).figures());
  }

  private static Monitor after(MonitorSettings settings, List<? extends JournalEntry> entries) {
    Monitor monitor = new Monitor("X", settings);
    Outputs.of(monitor, entries);
    return monitor;
  }

  private static int steps(Monitor monitor) {
    int steps = 0;
    for (; monitor.isBusy(); steps++) {
      monitor.proceed(output -> {});
    }
    return steps;
  }

  static Stream<List<ModelRun>> monitors() {
    ModelRun martin = small("martin-forbes-grose");
    return Stream.of(
        List.of(ModelRun.of(ModelCatalog.all().get(0))),
        List.of(CHEAP, small("dufays-svcj")),
        List.of(martin.withFilter(martin.definition().filter("practical").withParticles(4))));
  }

  @ParameterizedTest
  @MethodSource("monitors")
  void afterABackFillAndACorrectionEveryFigureIsThatOfTheCleanHistory(List<ModelRun> runs) {
    MonitorSettings settings = settings(256, runs.toArray(ModelRun[]::new));
    List<Observation> clean = history(runs.get(0), 68);
    Monitor monitor = after(settings, withCrash(clean, 40).subList(35, 66));

    Outputs.of(monitor, correction(clean.subList(0, 35), clean.get(66)));
    monitor = Monitor.restore("X", settings, monitor.snapshot());
    List<Output.Restated> past =
        Outputs.of(monitor, correction(clean.subList(40, 41), clean.get(66)))
            .all(Output.Restated.class);
    Outputs after = Outputs.of(monitor, clean.subList(66, 68));

    assertThat(after.all(Output.Outcome.class)).isNotEmpty();
    assertThat(after.list()).allMatch(output -> output.stamp().revision() == 2);
    Monitor replay = after(settings, clean.subList(0, 65));
    assertThat(
            ofAnyVintage(
                past.stream().flatMap(one -> one.all(Output.Density.class).stream()).toList()))
        .isNotEmpty()
        .isEqualTo(ofAnyVintage(Outputs.of(replay, clean.get(65)).all(Output.Density.class)));
    assertThat(ofAnyVintage(after.figures())).isEqualTo(next(replay, clean.subList(66, 68)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 255, 256, 299})
  void theRestatedPastIsThatOfAReplayUnderTheParametersOfEachDay(int spoilt) {
    List<JournalEntry> clean = new ArrayList<>(CLEAN.subList(0, 300));
    List<JournalEntry> fed = new ArrayList<>(withCrash(CLEAN, spoilt).subList(0, 300));
    for (List<JournalEntry> journal : List.of(clean, fed)) {
      journal.add(change(CLEAN.get(300), 0.03));
      journal.add(280, change(CLEAN.get(280), 0.06));
    }
    Monitor replay = new Monitor("X", PLAIN);
    Outputs expected = Outputs.of(replay, clean);
    Monitor monitor = after(PLAIN, fed);

    List<Output.Restated> past =
        Outputs.of(monitor, correction(CLEAN.subList(spoilt, spoilt + 1), CLEAN.get(300)))
            .all(Output.Restated.class);

    assertThat(past).allMatch(one -> one.from().equals(CLEAN.get(spoilt).date()));
    assertThat(
            ofAnyVintage(
                past.stream().flatMap(one -> one.all(Output.State.class).stream()).toList()))
        .isEqualTo(ofAnyVintage(expected.all(Output.State.class).subList(spoilt, 300)));
    assertThat(
            ofAnyVintage(
                past.stream().flatMap(one -> one.all(Output.Premium.class).stream()).toList()))
        .isEqualTo(ofAnyVintage(expected.all(Output.Premium.class).subList(spoilt, 300)));
    assertThat(next(monitor, CLEAN.subList(300, 302)))
        .isEqualTo(next(replay, CLEAN.subList(300, 302)));
  }

  @Test
  void correctingARecentSessionCostsAFewSessionsAndFewCheckpointsAreKept() {
    Archive archive = new MemoryArchive();
    Monitor monitor = new Monitor("X", PLAIN, archive);
    Outputs.of(monitor, withCrash(CLEAN, 327).subList(0, 329));

    monitor.begin(correction(CLEAN.subList(327, 328), CLEAN.get(329)));

    // The nine sessions since the checkpoint at 320, and one step each to start and to end.
    assertThat(steps(monitor)).isEqualTo(11);
    assertThat(archive.all(Archive.Kind.CHECKPOINT).keySet())
        .containsExactlyElementsOf(
            Stream.of(128, 256, 288, 320).map(n -> CLEAN.get(n - 1).date()).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 70, 239})
  void noDerivationReachesBackFurtherThanAnEraAndAReplayAgrees(int missing) {
    var bounds = new Derivation.Bounds(20, 80);
    List<JournalEntry> clean = new ArrayList<>(CLEAN.subList(0, 245));
    clean.add(50, change(CLEAN.get(50), 0.06));
    List<JournalEntry> fed = new ArrayList<>(clean);
    List<Observation> lacking = CLEAN.subList(missing, missing + 6);
    fed.removeAll(lacking);
    Monitor replay = new Monitor("X", PLAIN, new MemoryArchive(), bounds);
    Monitor monitor = new Monitor("X", PLAIN, new MemoryArchive(), bounds);
    Outputs.of(replay, clean);
    Outputs.of(monitor, fed);

    monitor.begin(correction(lacking, CLEAN.get(245)));

    // The era's 5 sessions, the 20 before it, and 20 more under the parameters then in force.
    assertThat(steps(monitor)).isBetween(45, 48);
    assertThat(next(monitor, CLEAN.subList(245, 330)))
        .isEqualTo(next(replay, CLEAN.subList(245, 330)));
  }

  @Test
  void anAlertThatABadPrintRaisedIsResolvedOnceAndOneThatTheTruthRaisesFires() {
    List<Observation> spoilt = withCrash(CLEAN, 59);
    Monitor monitor = after(PLAIN, spoilt.subList(0, 59));
    List<String> raised =
        Outputs.of(monitor, spoilt.get(59)).all(Output.Alert.class).stream()
            .map(Output.Alert::rule)
            .toList();

    List<Output.Alert> mended =
        Outputs.of(monitor, correction(CLEAN.subList(59, 60), CLEAN.get(60)))
            .all(Output.Alert.class);
    List<Output.Alert> spoiltAgain =
        Outputs.of(monitor, correction(spoilt.subList(59, 60), CLEAN.get(60)))
            .all(Output.Alert.class);

    assertThat(raised).contains("surprise");
    assertThat(mended)
        .extracting(Output.Alert::rule, Output.Alert::firing, alert -> alert.stamp().time())
        .containsExactlyInAnyOrderElementsOf(
            raised.stream().map(rule -> tuple(rule, false, CLEAN.get(59).time())).toList());
    assertThat(spoiltAgain).allMatch(alert -> alert.firing() && alert.stamp().revision() == 2);
    assertThat(spoiltAgain)
        .extracting(Output.Alert::rule)
        .containsExactlyInAnyOrderElementsOf(raised);
  }

  @Test
  void anAlertOfTheOpenSessionThatStillHoldsIsNeitherResolvedNorRepeated() {
    Observation crash = CLEAN.get(60).withReturn(-0.2);
    Observation nowcast = crash.asNowcast(crash.time().minusSeconds(7200), 0.7);
    Monitor monitor = after(PLAIN, withCrash(CLEAN, 10).subList(0, 60));
    assertThat(Outputs.of(monitor, nowcast).all(Output.Alert.class))
        .extracting(Output.Alert::rule)
        .contains("surprise");

    Outputs after = Outputs.of(monitor, List.of(correction(CLEAN.subList(10, 11), crash), nowcast));

    assertThat(after.all(Output.Alert.class))
        .extracting(Output.Alert::rule)
        .doesNotContain("surprise");
  }

  @Test
  void aRefreshToOtherParametersRaisesNoAlertThatTheyWouldNotHaveRaisedAllAlong() {
    ModelRun run = small("fulop-li-cev");
    List<Observation> history = history(run, 130);
    ParameterSet other = ParameterSet.of("fulop-li-cev", "v2", Map.of("gamma_v", -0.4));
    Monitor refreshed = after(settings(0, run), history.subList(0, 120));
    Monitor always = after(settings(0, run.withParameters(other)), history.subList(0, 120));
    Observation first = history.get(120);

    assertThat(Outputs.of(refreshed, new ParameterChange(first.date(), first.time(), other)).list())
        .isEmpty();
    assertThat(ofAnyVintage(Outputs.of(refreshed, history.subList(120, 130)).list()))
        .isEqualTo(ofAnyVintage(Outputs.of(always, history.subList(120, 130)).list()));
  }

  @Test
  void aStateOfOtherSettingsIsDerivedAgainFromAllSessions() {
    List<JournalEntry> journal = new ArrayList<>(CLEAN.subList(0, 200));
    journal.add(30, change(CLEAN.get(30), 0.06));
    byte[] snapshot = after(PLAIN, journal).snapshot();

    for (MonitorSettings other :
        List.of(
            settings(0, CHEAP, small("dufays-svcj")),
            settings(0, CHEAP.withFilter(CHEAP.filter().withParticles(48))),
            new MonitorSettings(7, PLAIN.runs(), PLAIN.horizonDays(), 0, PLAIN.alerts()))) {
      assertThat(next(Monitor.restore("X", other, snapshot), CLEAN.subList(200, 202)))
          .isEqualTo(next(after(other, journal), CLEAN.subList(200, 202)));
    }
    assertThat(Monitor.restore("X", PLAIN, snapshot).isBusy()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {-8, 8})
  void aStateWithAnEntryMoreOrLessThanItsLayoutNamesIsDerivedAgain(int extraBytes) {
    Archive archive = new MemoryArchive();
    Monitor before = new Monitor("X", PLAIN, archive);
    Outputs.of(before, CLEAN.subList(0, 40));
    byte[] saved = before.save();
    // The derived state comes last, after its length.
    var bytes = ByteBuffer.wrap(Arrays.copyOf(saved, saved.length + extraBytes));
    int at = 0;
    while (bytes.getInt(at) != saved.length - at - Integer.BYTES) {
      at++;
    }
    bytes.putInt(at, bytes.getInt(at) + extraBytes);

    Monitor resumed = Monitor.resume("X", PLAIN, archive, bytes.array()).orElseThrow();

    assertThat(resumed.isBusy()).isTrue();
    assertThat(next(resumed, CLEAN.subList(40, 42)))
        .isEqualTo(next(after(PLAIN, CLEAN.subList(0, 40)), CLEAN.subList(40, 42)));
  }
}
