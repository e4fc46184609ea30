package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What any release wrote, this build must read. {@code -Dvrpmon.freeze=VERSION} first records this
 * build's schemas, a journal and the stores in mid-session as that release's.
 */
class ReleasedFormatsTest {
  private static final Path SCHEMAS = Prerequisites.root().resolve("schemas/released");
  private static final Path FIXTURES =
      Prerequisites.root().resolve("streams/src/test/resources/released");
  private static final Instant CUT = session(2).open().plus(Duration.ofMinutes(150));
  private static final ParameterSet TAKEN_UP = parameters("taken-up", 1);
  private static final ParameterSet WAITING = parameters("waiting", 3);
  private static final List<MarketEvent> EVENTS = events();
  private static final SymbolSettings SETTINGS = settings();

  @BeforeAll
  static void freezeIfAsked() throws IOException {
    String version = System.getProperty("vrpmon.freeze");
    if (version == null) {
      return;
    }
    Path schemas = Files.createDirectories(SCHEMAS.resolve(version));
    for (Topic topic : Topic.values()) {
      Files.writeString(
          schemas.resolve(topic.schema().getName() + ".avsc"),
          SchemaFormatter.format("json/pretty", topic.schema()) + "\n");
    }
    Path fixtures = Files.createDirectories(FIXTURES.resolve(version));
    try (var rig = new Rig(SETTINGS);
        var journal = new DataFileWriter<>(new SpecificDatumWriter<>(JournalRecord.class));
        var stores = new GZIPOutputStream(Files.newOutputStream(fixtures.resolve("stores.gz")))) {
      Stream.of(TAKEN_UP, WAITING).forEach(rig::send);
      EVENTS.stream().filter(event -> event.time().isBefore(session(2).open())).forEach(rig::send);
      rig.complete(session(1).date());
      EVENTS.stream()
          .filter(event -> !event.time().isBefore(session(2).open()) && event.time().isBefore(CUT))
          .forEach(rig::send);
      rig.pass(SETTINGS.quietAfter().multipliedBy(2));
      // A parameter set makes the sequencer save itself with its open session.
      rig.send(WAITING);
      rig.settle();
      journal
          .setCodec(CodecFactory.deflateCodec(9))
          .create(JournalRecord.getClassSchema(), fixtures.resolve("journal.avro").toFile());
      for (JournalRecord line : rig.records(Topic.JOURNAL, JournalRecord.class)) {
        journal.append(line);
      }
      stores.write(bytesOf(rig.stores()));
    }
  }

  static List<String> releases() throws IOException {
    try (Stream<Path> folders = Files.list(SCHEMAS)) {
      return folders.map(folder -> folder.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @EnumSource(Topic.class)
  void everyFieldSaysWhatItHolds(Topic topic) {
    assertThat(topic.schema().getFields())
        .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everySchemaReadsTheReleasesAndIsReadByIt(String release) throws IOException {
    try (Stream<Path> files = Files.list(SCHEMAS.resolve(release))) {
      for (Path file : files.toList()) {
        Schema old = new Schema.Parser().parse(file.toFile());
        Schema current =
            Stream.of(Topic.values())
                .map(Topic::schema)
                .filter(schema -> schema.getFullName().equals(old.getFullName()))
                .findFirst()
                .orElseThrow();

        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(current, old)
                    .getResult()
                    .getIncompatibilities())
            .as("reading %s", file)
            .isEmpty();
        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(old, current)
                    .getResult()
                    .getIncompatibilities())
            .as("being read by %s", file)
            .isEmpty();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theReleasesJournalIsReadAndReplays(String release) throws IOException {
    List<JournalEntry> journal = journal(release).stream().map(JournalRecords::toEntry).toList();

    assertThat(journal)
        .contains(new ParameterChange(session(1).date(), session(1).open(), TAKEN_UP));
    assertThat(((Observation) journal.get(6)).realized().variance())
        .isEqualTo(
            EVENTS.stream()
                .filter(MarketEvent.RealizedReport.class::isInstance)
                .map(MarketEvent.RealizedReport.class::cast)
                .findFirst()
                .orElseThrow()
                .variance());
    assertThat(Scenario.outputs(SETTINGS, journal).get(Topic.STATES))
        .isNotEmpty()
        .allMatch(state -> ((State) state).getVariance() > 0);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theServiceCarriesOnFromTheReleasesStores(String release) throws IOException {
    List<JournalEntry> whole = Scenario.journal(SETTINGS, EVENTS, TAKEN_UP, WAITING);
    int written = journal(release).size();
    try (var rig = new Rig(SETTINGS, Rig.LONG_AFTER.plusSeconds(60))) {
      takeOver(rig, release);
      EVENTS.stream().filter(event -> !event.time().isBefore(CUT)).forEach(rig::send);
      rig.complete(session(3).date());

      assertThat(rig.rejects()).isEmpty();
      // Not the figures themselves: a later release may mend a formula.
      assertThat(rig.journal())
          .extracting(JournalEntry::time)
          .isEqualTo(whole.stream().skip(written).map(JournalEntry::time).toList());
      assertThat(((Observation) rig.journal().get(0)).logReturn())
          .isCloseTo(((Observation) whole.get(written)).logReturn(), within(1e-12));
      assertThat(rig.records(Topic.JOURNAL, JournalRecord.class).get(0).getSequence())
          .isEqualTo(written);
      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .extracting(Alert::getRule)
          .doesNotContain("model-failure", "journal-gap");
      assertThat(rig.records(Topic.STATES, State.class))
          .allMatch(state -> state.getVariance() > 0.001 && state.getVariance() < 1)
          .filteredOn(state -> state.getIsFinal() && state.getDate().equals(session(2).date()))
          .extracting(state -> state.getModel() + " " + state.getParameterVersion())
          .contains(
              "desk default",
              "fulop-li default",
              "amengual-iii default",
              "martin-forbes-grose:practical default",
              "chen-poon default",
              "dufays-sv taken-up");
      List<JournalEntry> all = new ArrayList<>(rig.journal());
      all.addAll(0, journal(release).stream().map(JournalRecords::toEntry).toList());
      assertThat(Scenario.outputs(SETTINGS, all).get(Topic.STATES))
          .containsAll(rig.records(Topic.STATES, State.class));
    }
  }

  @Test
  void withNoJournalToReadAStoreOfFormatOneGoesOnFromItsOwnSessionsAndSaysSo() throws IOException {
    try (var rig = new Rig(SETTINGS, Rig.LONG_AFTER.plusSeconds(60))) {
      rig.restart(
          new Symbols(Map.of(Rig.SYMBOL, SETTINGS)),
          PlainSerdes.frames(topic -> schema("0.1.0", topic)),
          stores("0.1.0"));
      EVENTS.stream().filter(event -> !event.time().isBefore(CUT)).forEach(rig::send);
      rig.complete(session(2).date());
      List<JournalEntry> all = new ArrayList<>(rig.journal());
      all.addAll(0, journal("0.1.0").stream().map(JournalRecords::toEntry).toList());

      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .extracting(Alert::getRule)
          .contains("journal-gap");
      // This store's sessions are all there were, and a refit is run over them all.
      assertThat(rig.records(Topic.STATES, State.class))
          .anyMatch(state -> state.getParameterVersion().equals("taken-up"))
          .isSubsetOf(
              Scenario.outputs(SETTINGS, all).get(Topic.STATES).stream()
                  .map(State.class::cast)
                  .toList());
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aLateTickFindsItsPlaceInTheReleasesOpenSession(String release) throws IOException {
    List<MarketEvent> events = new ArrayList<>(EVENTS);
    var tenOClock =
        (MarketEvent.Tick)
            events.stream()
                .filter(event -> event.time().equals(session(2).open().plusSeconds(1_800)))
                .findFirst()
                .orElseThrow();
    MarketEvent late = Scenario.tick(tenOClock.time(), 1.002 * tenOClock.price());
    events.add(late);
    var replayed =
        (Observation)
            Scenario.journal(SETTINGS, events, TAKEN_UP, WAITING).get(journal(release).size());
    try (var rig = new Rig(SETTINGS, Rig.LONG_AFTER.plusSeconds(60))) {
      takeOver(rig, release);
      rig.send(late);
      EVENTS.stream().filter(event -> !event.time().isBefore(CUT)).forEach(rig::send);
      rig.complete(session(3).date());

      assertThat(rig.rejects()).isEmpty();
      assertThat(((Observation) rig.journal().get(0)).realized()).isEqualTo(replayed.realized());
    }
  }

  private static void takeOver(Rig rig, String release) throws IOException {
    rig.inherit(journal(release));
    rig.restart(
        new Symbols(Map.of(Rig.SYMBOL, SETTINGS)),
        PlainSerdes.frames(topic -> schema(release, topic)),
        stores(release));
    rig.settle();
    rig.restart();
  }

  private static List<JournalRecord> journal(String release) throws IOException {
    AvroSerdes.trustRecordClasses();
    List<JournalRecord> lines = new ArrayList<>();
    try (var file =
        new DataFileReader<>(
            FIXTURES.resolve(release).resolve("journal.avro").toFile(),
            new SpecificDatumReader<>(JournalRecord.class))) {
      file.forEach(lines::add);
    }
    return lines;
  }

  private static Schema schema(String release, Topic topic) {
    Path file = SCHEMAS.resolve(release).resolve(topic.schema().getName() + ".avsc");
    try {
      return Files.exists(file) ? new Schema.Parser().parse(file.toFile()) : topic.schema();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] bytesOf(Map<String, Map<Bytes, byte[]>> stores) {
    return new StateWriter()
        .writeList(
            stores.entrySet(),
            (store, out) ->
                out.writeText(store.getKey())
                    .writeList(
                        store.getValue().entrySet(),
                        (entry, to) ->
                            to.writeBytes(entry.getKey().get()).writeBytes(entry.getValue())))
        .toBytes();
  }

  private static Map<String, Map<Bytes, byte[]>> stores(String release) throws IOException {
    try (var file =
        new GZIPInputStream(Files.newInputStream(FIXTURES.resolve(release).resolve("stores.gz")))) {
      return toMap(
          new StateReader(file.readAllBytes())
              .readList(
                  store ->
                      Map.entry(
                          store.readText(),
                          toMap(
                              store.readList(
                                  entry ->
                                      Map.entry(
                                          Bytes.wrap(entry.readBytes()), entry.readBytes()))))));
    }
  }

  private static <K, V> Map<K, V> toMap(List<Map.Entry<K, V>> entries) {
    return entries.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  private static ParameterSet parameters(String version, int firstSession) {
    return new ParameterSet(
        "dufays-sv",
        version,
        Map.of("theta", 0.05),
        Map.of("theta", 0.01),
        List.of(Map.of("theta", 0.04), Map.of("theta", 0.06)),
        session(0).date(),
        session(firstSession).date());
  }

  private static List<MarketEvent> events() {
    List<MarketEvent> events = new ArrayList<>(Scenario.sessions(4));
    var quote = new OptionQuote(session(20).close(), 5000, true, 99, 101, 10, 100);
    events.add(
        new MarketEvent.OptionQuotes(
            session(2).open().plusSeconds(60), true, 5000, List.of(quote)));
    return events;
  }

  /** One filter of every kind that stores state. */
  private static SymbolSettings settings() {
    List<ModelRun> runs = new ArrayList<>();
    Stream.of("desk", "fulop-li", "amengual-iii", "martin-forbes-grose", "chen-poon", "dufays-sv")
        .map(ModelCatalog::named)
        .forEach(
            model ->
                model
                    .filters()
                    .forEach(
                        filter ->
                            runs.add(ModelRun.of(model).withFilter(filter.withParticles(16)))));
    SymbolSettings plain =
        Scenario.settings(
            Set.of(Topic.TICKS, Topic.IMPLIED, Topic.OPTION_QUOTES, Topic.CLOSES, Topic.REALIZED),
            runs.toArray(ModelRun[]::new));
    return new SymbolSettings(
        plain.inputs(),
        plain.grace(),
        plain.quietAfter(),
        plain.sequencing(),
        plain.monitor().withForecastPaths(256));
  }
}
