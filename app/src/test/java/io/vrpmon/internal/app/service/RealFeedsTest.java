package io.vrpmon.internal.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.intake.Blockage;
import io.vrpmon.internal.streams.records.Addressed;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What producers and brokers do to a service: transactions, junk, and forgotten offsets. */
@Tag("integration")
class RealFeedsTest {
  private static final String LIGHT =
      "forecast-paths: 0, models: [{model: dufays-sv, particles: 16}]";
  private static final List<MarketCalendar.Session> SESSIONS =
      Stream.iterate(LocalDate.of(2024, 3, 4), date -> date.plusDays(1))
          .flatMap(date -> ExchangeCalendar.named("XNYS").session(date).stream())
          .limit(20)
          .toList();
  private static final List<MarketEvent> CLOSES =
      SESSIONS.stream()
          .<MarketEvent>map(
              day ->
                  new MarketEvent.SessionClose(
                      day.close(), day.date(), 100 + day.date().getDayOfMonth() % 3, Double.NaN))
          .toList();

  @TempDir private Path folder;

  @Test
  void abortedRecordsOnIdleInputsAreNoBacklog() throws Exception {
    try (var site = site("defaults: {inputs: [closes, rates], " + LIGHT + "}");
        var producer = transactional(site)) {
      abortOne(producer, site, Topic.PARAMETERS);
      try (var service = Service.start(site.settings);
          var publisher = new Publisher(site.cluster)) {
        abortOne(producer, site, Topic.RATES);
        for (String symbol : List.of("A", "B")) {
          publish(publisher, symbol, CLOSES);
        }

        expectReplay(site, "A", CLOSES);
        expectReplay(site, "B", CLOSES);
        assertThat(site.seen(Topic.STATES, Object.class)).hasSize(40);
        site.await("no blockage", () -> service.blockages().isEmpty());
      }
    }
  }

  /** Were the wait taken for silence, both sessions would be final before their last ticks. */
  @Test
  void anOpenTransactionIsNotSilenceAndIsReportedWithItsOffset() throws Exception {
    String yaml =
        "defaults: {inputs: [ticks], interval: 0s, settle: 0s, grace: 0s, quiet-after: 1s, "
            + LIGHT
            + "}";
    List<MarketEvent> ticks =
        Stream.concat(lastTicks(SESSIONS.get(0)), lastTicks(SESSIONS.get(1))).toList();
    try (var site = site(yaml);
        var publisher = new Publisher(site.cluster);
        var producer = transactional(site)) {
      for (String symbol : List.of("FLINK", "PLAIN")) {
        ticks.subList(0, 5).forEach(tick -> publisher.send(symbol, tick));
      }
      publisher.flush();
      producer.beginTransaction();
      producer.send(record(site, "FLINK", ticks.get(5))).get();
      publisher.send("PLAIN", ticks.get(5));
      publisher.flush();
      try (var service = Service.start(site.settings)) {
        site.await(
            "a blockage of 8 seconds",
            () ->
                service.blockages().stream()
                    .anyMatch(
                        one ->
                            one.cause() == Blockage.Cause.OPEN_TRANSACTION
                                && one.topic().equals(site.cluster.name(Topic.TICKS))
                                && one.offset() == 10
                                && one.age().toSeconds() >= 8));
        producer.commitTransaction();

        expectReplay(site, "FLINK", ticks);
        expectReplay(site, "PLAIN", ticks);
        assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
      }
    }
  }

  @Test
  void afterTheGroupsOffsetsHaveExpiredNothingIsRejectedOrDoubled() throws Exception {
    try (var site = site("defaults: {inputs: [closes], " + LIGHT + "}");
        var publisher = new Publisher(site.cluster)) {
      try (var service = Service.start(site.settings)) {
        publish(publisher, "A", CLOSES.subList(0, 10));
        expectReplay(site, "A", CLOSES.subList(0, 10));
        service.requireAlive();
      }
      try (Admin admin = site.cluster.admin()) {
        site.await("the group's end", () -> deleteGroup(admin, site.settings.id()));
      }
      try (var service = Service.start(site.settings)) {
        publish(publisher, "A", CLOSES.subList(10, 20));

        expectReplay(site, "A", CLOSES);
        assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
        service.requireAlive();
      }
    }
  }

  @Test
  void aConfiguredSymbolStartsAfterTwentyThousandJunkOnes() throws Exception {
    String yaml =
        "limits: {symbols-per-partition: 50}\ndefaults: {inputs: [closes], "
            + LIGHT
            + "}\nsymbols: {SPX: , '*': }";
    try (var site = site(yaml);
        var publisher = new Publisher(site.cluster);
        var service = Service.start(site.settings)) {
      IntStream.range(0, 20_000).forEach(junk -> publisher.send("JUNK" + junk, CLOSES.get(0)));
      publisher.flush();
      site.await("the rejects", () -> site.seen(Topic.REJECTS, Reject.class).size() == 19_950);
      publish(publisher, "SPX", CLOSES);

      expectReplay(site, "SPX", CLOSES);
      assertThat(site.seen(Topic.REJECTS, Reject.class))
          .hasSize(19_950)
          .allMatch(reject -> reject.getReason() == RejectReason.OVER_LIMIT);
      service.requireAlive();
    }
  }

  @Test
  void aForgottenSymbolTakesAnOlderHistoryAsANewOne() throws Exception {
    Path older =
        Files.writeString(
            folder.resolve("older.csv"), "date,close\n2023-01-04,50\n2023-01-05,51\n");
    try (var site = site("defaults: {inputs: [closes], " + LIGHT + "}");
        var publisher = new Publisher(site.cluster);
        var service = Service.start(site.settings)) {
      publish(publisher, "A", CLOSES);
      expectReplay(site, "A", CLOSES);

      Cli.ok("forget", "--symbol", "A", "--reason", "a wrong feed", "--config", site.file);
      site.await(
          "the alert",
          () ->
              site.seen(Topic.ALERTS, Alert.class).stream()
                  .anyMatch(alert -> alert.getRule().equals("forgotten")));
      Cli.ok("publish", "--daily", older, "--symbol", "A", "--config", site.file);
      site.await("two more states", () -> site.seen(Topic.STATES, Object.class).size() == 22);

      assertThat(JournalReader.read(site.cluster, "A"))
          .extracting(entry -> entry.date().toString())
          .containsExactly("2023-01-04", "2023-01-05");
      service.requireAlive();
    }
  }

  private Installation site(String yaml) throws IOException {
    return new Installation(folder, SharedSandbox.access(), 1, yaml);
  }

  /** Three ticks, a tenth of a second apart, that end at the bell. */
  private static Stream<MarketEvent> lastTicks(MarketCalendar.Session day) {
    return IntStream.of(2, 1, 0)
        .mapToObj(
            left ->
                new MarketEvent.Tick(
                    day.close().minusMillis(100L * left),
                    100 + 0.01 * left * day.date().getDayOfMonth(),
                    Double.NaN));
  }

  private static void publish(Publisher publisher, String symbol, List<MarketEvent> closes) {
    closes.forEach(close -> publisher.send(symbol, close));
    publisher.complete(symbol, ((MarketEvent.SessionClose) closes.get(closes.size() - 1)).date());
    publisher.flush();
  }

  private static void expectReplay(Installation site, String symbol, List<MarketEvent> events)
      throws InterruptedException {
    SymbolSettings settings = site.symbol(symbol);
    site.expect(
        symbol,
        OutputRecords.of(
            symbol,
            settings.monitor(),
            SequencedHistory.of(settings.sequencing(), events).journal()));
  }

  private static KafkaProducer<byte[], byte[]> transactional(Installation site) {
    Map<String, Object> settings = new HashMap<>(SharedSandbox.access().kafka());
    settings.put("transactional.id", site.cluster.prefix() + "feed");
    settings.put("transaction.timeout.ms", (int) Installation.PATIENCE.toMillis());
    var producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    producer.initTransactions();
    return producer;
  }

  private static void abortOne(
      KafkaProducer<byte[], byte[]> producer, Installation site, Topic topic) throws Exception {
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(site.cluster.name(topic), new byte[] {1})).get();
    producer.abortTransaction();
  }

  private static ProducerRecord<byte[], byte[]> record(
      Installation site, String symbol, MarketEvent event) {
    Addressed addressed = EventRecords.toRecord(symbol, event);
    return new ProducerRecord<>(
        site.cluster.name(addressed.topic()),
        symbol.getBytes(UTF_8),
        site.frames.write(addressed.topic(), addressed.record()));
  }

  /** Does at once what the broker does to a group that has been empty for seven days. */
  private static boolean deleteGroup(Admin admin, String group) {
    try {
      admin.deleteConsumerGroups(List.of(group)).all().get();
      return true;
    } catch (ExecutionException | InterruptedException e) {
      assertThat(e).hasCauseInstanceOf(GroupNotEmptyException.class);
      return false;
    }
  }
}
