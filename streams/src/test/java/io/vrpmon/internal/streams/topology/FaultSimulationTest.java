package io.vrpmon.internal.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.corrections.KnownHistory;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.streams.filtering.Workers;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.settings.Limits;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs both topologies through seeded schedules of faults, and holds what they publish against a
 * plain replay. {@code -Dvrpmon.schedules=1000} runs that many, from the seed {@code
 * -Dvrpmon.schedules.first}.
 */
@Tag("statistical")
class FaultSimulationTest {
  private static final List<String> SYMBOLS = List.of("SPX", "NDX");

  private final List<Runnable> jobs = new ArrayList<>();

  static LongStream seeds() {
    long first = Long.getLong("vrpmon.schedules.first", 1);
    return LongStream.range(first, first + Integer.getInteger("vrpmon.schedules", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingIsLostOrDoubledAndTheEndIsThatOfACleanReplay(long seed) {
    var random = new Random(new Random(seed).nextLong());
    // One schedule in eight passes a checkpoint, and one in eight has densities.
    int sessions = random.nextInt(8) == 0 ? 36 + random.nextInt(8) : 6 + random.nextInt(8);
    SymbolSettings settings = settings(sessions < 36 && random.nextInt(7) == 0 ? 256 : 0);
    List<FaultSchedule> feeds =
        SYMBOLS.stream()
            .map(symbol -> new FaultSchedule(symbol, sessions, settings, random))
            .toList();
    var symbols = new Symbols(Map.of(SYMBOLS.get(0), settings, SYMBOLS.get(1), settings));
    try (var rig =
        new Rig(symbols, Limits.DEFAULT, new Workers(jobs::add, jobs::add), Rig.LONG_AFTER)) {
      play(rig, settings, interleaved(feeds, random), random);
      finish(rig, feeds, sessions - 2);
      feeds.forEach(
          feed -> feed.clean.get(sessions - 1).forEach(event -> rig.send(feed.symbol, event)));
      finish(rig, feeds, sessions - 1);

      assertThat(rig.rejects()).isEmpty();
      for (FaultSchedule feed : feeds) {
        List<JournalEntry> journal = journalOf(rig, feed.symbol);
        OutputRecords.of(feed.symbol, settings.monitor(), journal)
            .forEach(
                (topic, replayed) ->
                    assertThat(published(rig, topic, feed.symbol))
                        .as(topic.label())
                        .isEqualTo(replayed));
        requireCleanEnd(rig, feed, settings, journal);
        requireAlternatingAlerts(rig, feed.symbol);
      }
    }
  }

  private static SymbolSettings settings(int paths) {
    MonitorSettings usual = MonitorSettings.of(List.of(Scenario.run(Scenario.MODEL, 16)));
    return new SymbolSettings(
        Set.of(Topic.IMPLIED, Topic.CLOSES, Topic.REALIZED),
        Duration.ofSeconds(2),
        Duration.ofHours(1),
        SequencerSettings.of(Scenario.NEW_YORK).withInterval(Duration.ofHours(3)),
        new MonitorSettings(usual.seed(), usual.runs(), List.of(30), paths, usual.alerts()));
  }

  /** Streams run at random and changing paces, and a short one may come at any point. */
  private static List<Addressed> interleaved(List<FaultSchedule> feeds, Random random) {
    TreeMap<Double, Addressed> byTurn = new TreeMap<>();
    for (FaultSchedule feed : feeds) {
      for (Deque<Addressed> stream : feed.streams.values()) {
        double pace = stream.size() > 2 ? Math.exp(0.5 * random.nextGaussian()) : 0.5;
        random
            .doubles(stream.size())
            .sorted()
            .forEach(turn -> byTurn.put(Math.pow(turn, pace), stream.remove()));
      }
    }
    return List.copyOf(byTurn.values());
  }

  /** Another limit, and a wait that changes no figure but has the symbols opened again. */
  private static Symbols reconfigured(SymbolSettings settings, Random random) {
    String rule = "figure=volatility,resolve=12,above=" + (12 + random.nextInt(12));
    var other =
        new SymbolSettings(
            settings.inputs(),
            settings.grace(),
            settings.quietAfter().plusSeconds(random.nextInt(2)),
            settings.sequencing(),
            settings
                .monitor()
                .withAlerts(AlertRules.defaults().with(List.of(RuleSpec.parse(rule)))));
    return new Symbols(Map.of(SYMBOLS.get(0), other, SYMBOLS.get(1), other));
  }

  /** Sends the records, among late workers, pauses, new settings, commits and crashes. */
  private void play(Rig rig, SymbolSettings settings, List<Addressed> records, Random random) {
    Rig.Commit commit = rig.commit();
    int committed = 0;
    int crashes = random.nextInt(4);
    for (int next = 0; next < records.size(); ) {
      rig.send(records.get(next).topic(), records.get(next++).record());
      switch (random.nextInt(12)) {
        case 0, 1, 2 -> work(random);
        case 3, 4, 5 -> rig.pass(Duration.ofSeconds(1));
        case 6 -> rig.passBehind(Duration.ofSeconds(1 + random.nextInt(8)));
        case 7 -> {
          commit = rig.commit();
          committed = next;
        }
        case 8 -> rig.reconfigure(reconfigured(settings, random));
        default -> {}
      }
      if (crashes > 0 && random.nextInt(records.size()) < 2 * crashes) {
        crashes--;
        jobs.clear();
        rig.crashTo(commit);
        next = committed;
      }
    }
  }

  private void work(Random random) {
    if (!jobs.isEmpty()) {
      jobs.remove(random.nextInt(jobs.size())).run();
    }
  }

  private void finish(Rig rig, List<FaultSchedule> feeds, int session) {
    LocalDate date = Scenario.session(session).date();
    feeds.forEach(feed -> rig.send(Topic.PROGRESS, new Progress(feed.symbol, date)));
    rig.pass(Duration.ofSeconds(4));
    do {
      while (!jobs.isEmpty()) {
        jobs.remove(0).run();
        rig.passBehind(Duration.ofMillis(20));
      }
      rig.settle();
    } while (!jobs.isEmpty());
  }

  private static List<JournalEntry> journalOf(Rig rig, String symbol) {
    List<JournalRecord> lines =
        published(rig, Topic.JOURNAL, symbol).stream().map(JournalRecord.class::cast).toList();
    assertThat(lines)
        .extracting(JournalRecord::getSequence)
        .isEqualTo(LongStream.range(0, lines.size()).boxed().toList());
    return lines.stream().map(JournalRecords::toEntry).toList();
  }

  /** A subscriber who keeps each session's highest revision ends with the clean feed's figures. */
  private static void requireCleanEnd(
      Rig rig, FaultSchedule feed, SymbolSettings settings, List<JournalEntry> journal) {
    List<JournalEntry> clean = Scenario.journal(settings, feed.events());
    assertThat(KnownHistory.of(journal).sessions()).isEqualTo(FaultSchedule.sessionsOf(clean));
    List<JournalEntry> changes =
        journal.stream().filter(ParameterChange.class::isInstance).toList();
    assertThat(changes.isEmpty())
        .as("no parameter set was taken up")
        .isEqualTo(feed.sets.isEmpty());
    Map<Topic, List<SpecificRecord>> expected =
        OutputRecords.of(
            feed.symbol,
            settings.monitor(),
            Stream.concat(changes.stream(), FaultSchedule.sessionsOf(clean).stream())
                .sorted(Comparator.comparing(JournalEntry::date))
                .toList());

    Map<LocalDate, SpecificRecord> latest = new TreeMap<>();
    Stream.concat(
            published(rig, Topic.STATES, feed.symbol).stream()
                .map(State.class::cast)
                .filter(State::getIsFinal),
            published(rig, Topic.RESTATEMENTS, feed.symbol).stream()
                .map(past -> ((Restatement) past).getState()))
        .sorted(Comparator.comparing(State::getRevision))
        .forEach(state -> latest.put(state.getDate(), unrevised(state)));
    assertThat(latest.values())
        .containsExactlyElementsOf(
            expected.get(Topic.STATES).stream().map(FaultSimulationTest::unrevised).toList());

    LocalDate last = clean.get(clean.size() - 1).date();
    for (Topic topic : List.of(Topic.DENSITIES, Topic.OUTCOMES, Topic.RISK_AVERSION)) {
      assertThat(closingOn(last, published(rig, topic, feed.symbol)))
          .as(topic.label())
          .isEqualTo(closingOn(last, expected.get(topic)));
    }
  }

  private static void requireAlternatingAlerts(Rig rig, String symbol) {
    Set<List<String>> firing = new HashSet<>();
    for (SpecificRecord record : published(rig, Topic.ALERTS, symbol)) {
      Alert alert = (Alert) record;
      List<String> episode = List.of(alert.getModel(), alert.getRule());
      assertThat(alert.getFiring() ? firing.add(episode) : firing.remove(episode))
          .as("%s", alert)
          .isTrue();
    }
  }

  private static List<SpecificRecord> published(Rig rig, Topic topic, String symbol) {
    return rig.records(topic, SpecificRecord.class).stream()
        .filter(record -> field(record, "symbol").equals(symbol))
        .toList();
  }

  private static List<SpecificRecord> closingOn(LocalDate date, List<SpecificRecord> records) {
    return records.stream()
        .filter(record -> field(record, "date").equals(date))
        .map(FaultSimulationTest::unrevised)
        .toList();
  }

  private static SpecificRecord unrevised(SpecificRecord record) {
    SpecificRecord copy =
        SpecificData.getForClass(record.getClass()).deepCopy(record.getSchema(), record);
    copy.put(record.getSchema().getField("revision").pos(), 0);
    copy.put(record.getSchema().getField("journal_line").pos(), null);
    return copy;
  }

  private static Object field(SpecificRecord record, String name) {
    return record.get(record.getSchema().getField(name).pos());
  }
}
