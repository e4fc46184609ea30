package io.vrpmon.internal.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.RateReport;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Tick;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/**
 * Failure drills on the service as separate processes. Each disturbs it in the middle of a session,
 * and then compares everything published so far with an undisturbed run. {@code -Dvrpmon.drills=N}
 * makes it N rounds in random order; {@code -Dvrpmon.drills.seed} varies them.
 */
@Tag("integration")
class DrillsTest {
  private static final int ROUNDS = Integer.getInteger("vrpmon.drills", 1);
  private static final int PARTITIONS = 3;
  private static final List<String> SYMBOLS = List.of("SPX", "NDX", "RUT", "DAX");
  private static final String YAML =
      """
      defaults:
        inputs: [ticks, implied, closes]
        interval: 30m
        # The feed pauses in mid-session for as long as a drill takes.
        quiet-after: 1h
        forecast-paths: 256
        models: [{model: fulop-li, particles: 32}]
      """;

  @TempDir private Path folder;
  private final Random random = new Random(Long.getLong("vrpmon.drills.seed", 1));
  private final Map<String, SimulatedMarket> markets = new TreeMap<>();
  private final Map<String, List<MarketEvent>> history = new TreeMap<>();
  private Installation site;
  private Publisher publisher;
  private Launched instance;
  private Path home;
  private int badRecords;
  private int schemaVersions;

  @BeforeEach
  void start() throws IOException {
    site = new Installation(folder, SharedSandbox.access(), PARTITIONS, YAML);
    Map<String, String> kafka = new HashMap<>(site.cluster.kafka());
    kafka.put(ProducerConfig.PARTITIONER_CLASS_CONFIG, Crc32Partitioner.class.getName());
    publisher = new Publisher(new Cluster(kafka, site.cluster.registry(), site.cluster.prefix()));
    for (String symbol : SYMBOLS) {
      markets.put(
          symbol,
          new SimulatedMarket(
              site.symbol(symbol).sequencing().calendar(),
              LocalDate.of(2020, 1, 2),
              random.nextLong()));
      history.put(symbol, new ArrayList<>());
    }
    home = folder.resolve("first");
    instance = Launched.service(site.file, home);
  }

  @AfterEach
  void stop() {
    instance.close();
    publisher.close();
    site.close();
  }

  @TestFactory
  Stream<DynamicTest> outputsAreThoseOfAnUndisturbedRun() {
    assertThat(SYMBOLS)
        .as("symbols that Java's partitioner would place elsewhere")
        .anyMatch(
            symbol ->
                Crc32Partitioner.of(symbol.getBytes(UTF_8), PARTITIONS)
                    != Utils.toPositive(Utils.murmur2(symbol.getBytes(UTF_8))) % PARTITIONS);
    List<DynamicTest> round =
        List.of(
            drill("bad records among the good", this::sendBadRecords),
            drill("kill -9", this::killAndRestart),
            drill("the state directory deleted", this::deleteState),
            drill("a second instance joining and the first dying", this::handOver),
            drill("the broker restarted", this::restartBroker),
            drill("the registry down for a while", this::stopRegistry));
    List<DynamicTest> drills =
        new ArrayList<>(Collections.nCopies(ROUNDS, round).stream().flatMap(List::stream).toList());
    Collections.shuffle(drills.subList(round.size(), drills.size()), random);
    return drills.stream();
  }

  private DynamicTest drill(String name, Executable disturbance) {
    return DynamicTest.dynamicTest(
        name,
        () -> {
          Map<String, List<MarketEvent>> session = new TreeMap<>();
          markets.forEach(
              (symbol, market) ->
                  session.put(
                      symbol,
                      market.nextSession().stream().filter(DrillsTest::isConfigured).toList()));
          int published = site.seen(Topic.STATES, State.class).size();
          // Nothing else would pass a weekend, with so long a wait for quiet topics.
          session.forEach(
              (symbol, events) ->
                  publisher.complete(
                      symbol,
                      LocalDate.ofInstant(events.get(0).time(), ZoneOffset.UTC).minusDays(1)));
          send(session, 0, 0.3);
          site.await(
              "the session's first nowcast",
              () -> site.seen(Topic.STATES, State.class).size() > published);
          // These are somewhere between the broker and the outputs when the disturbance comes.
          send(session, 0.3, 0.7);
          Thread.sleep(random.nextInt(300));
          disturbance.execute();
          send(session, 0.7, 1);
          session.forEach((symbol, events) -> history.get(symbol).addAll(events));
          checkOutputs();
        });
  }

  private void send(Map<String, List<MarketEvent>> session, double from, double to) {
    session.forEach(
        (symbol, events) ->
            events
                .subList((int) (from * events.size()), (int) (to * events.size()))
                .forEach(event -> publisher.send(symbol, event)));
    publisher.flush();
  }

  private void checkOutputs() throws InterruptedException {
    List<Rejection> strays = new ArrayList<>();
    Map<String, List<JournalEntry>> journals = new TreeMap<>();
    for (String symbol : SYMBOLS) {
      var undisturbed = SequencedHistory.of(site.symbol(symbol).sequencing(), history.get(symbol));
      strays.addAll(undisturbed.rejections());
      List<JournalEntry> journal = undisturbed.journal();
      publisher.complete(symbol, journal.get(journal.size() - 1).date());
      journals.put(symbol, journal);
    }
    for (String symbol : SYMBOLS) {
      site.expect(
          symbol, OutputRecords.of(symbol, site.symbol(symbol).monitor(), journals.get(symbol)));
    }
    assertThat(site.seen(Topic.REJECTS, Reject.class)).hasSize(badRecords + strays.size());
  }

  private void sendBadRecords() {
    byte[] good = site.frames.write(Topic.TICKS, new Tick("SPX", Instant.now(), 1.0, null));
    byte[] unknownSchema = ByteBuffer.wrap(good.clone()).putInt(1, 999_999).array();
    byte[] negativePrice =
        site.frames.write(Topic.TICKS, new Tick("SPX", Instant.now(), -1.0, null));
    byte[] otherType = site.frames.write(Topic.RATES, new RateReport("SPX", Instant.now(), 0.01));
    sendRaw(
        Topic.TICKS,
        null,
        "{\"price\": 1}".getBytes(UTF_8),
        unknownSchema,
        Arrays.copyOf(good, 9),
        negativePrice,
        otherType);
    badRecords += 6;
  }

  private void killAndRestart() throws IOException {
    instance.kill();
    instance = Launched.service(site.file, home);
  }

  private void deleteState() throws IOException {
    instance.kill();
    assertThat(home.resolve("state")).isNotEmptyDirectory();
    Utils.delete(home.resolve("state").toFile());
    instance = Launched.service(site.file, home);
  }

  private void handOver() throws IOException, InterruptedException {
    try (Launched first = instance) {
      home = Files.createTempDirectory(folder, "next");
      instance = Launched.service(site.file, home);
      instance.awaitReady();
      first.awaitReady();
    }
  }

  private void restartBroker() {
    SharedSandbox.get().stopBroker();
    SharedSandbox.get().startBroker();
  }

  /** The service caches schemas, so only a record of a new version makes it need the registry. */
  private void stopRegistry() throws IOException, InterruptedException {
    Schema newer =
        SchemaBuilder.record("Progress")
            .namespace("io.vrpmon.schemas")
            .fields()
            .requiredString("symbol")
            .name("complete_through")
            .type(Progress.getClassSchema().getField("complete_through").schema())
            .noDefault()
            .optionalString("note" + schemaVersions++)
            .endRecord();
    int id = AvroSerdes.register(site.cluster.name(Topic.PROGRESS), newer, site.cluster.registry());
    byte[] plain = site.frames.write(Topic.PROGRESS, new Progress("SPX", LocalDate.of(2019, 1, 2)));
    // A zero byte is the new field's null.
    byte[] frame = ByteBuffer.allocate(plain.length + 1).put(plain).putInt(1, id).array();
    int waits = instance.output().split("Waiting for the schema registry", -1).length;
    SharedSandbox.get().stopRegistry();
    try {
      sendRaw(Topic.PROGRESS, frame);
      instance.await("(?s)(Waiting for the schema registry.*){" + waits + "}");
      // Longer than a transaction may last.
      Thread.sleep(12_000);
    } finally {
      SharedSandbox.get().startRegistry();
    }
  }

  private void sendRaw(Topic topic, byte[]... values) {
    try (var producer = site.cluster.producer()) {
      Stream.of(values)
          .forEach(
              value ->
                  producer.send(
                      new ProducerRecord<>(
                          site.cluster.name(topic), "SPX".getBytes(UTF_8), value)));
    }
  }

  private static boolean isConfigured(MarketEvent event) {
    return !(event instanceof MarketEvent.OptionQuotes || event instanceof MarketEvent.RateReport);
  }
}
