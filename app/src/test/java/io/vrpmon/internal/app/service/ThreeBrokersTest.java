package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service on a cluster as production has one: replicated, and with access control on. */
@Tag("integration")
class ThreeBrokersTest {
  private static final List<String> USERS = List.of("service", "publisher", "reader");

  /** Every partition gets one, since any of them may be led by the broker that dies. */
  private static final List<String> SYMBOLS = List.of("SPX", "NDX", "HSI", "DAX", "SMI", "N225");

  private static final String PREFIX = "three.";
  private static final String ID = "monitor";
  private static final int SESSIONS = 120;
  private static final String YAML =
      """
      instance: {id: monitor}
      defaults:
        inputs: [closes, realized, implied]
        quiet-after: 1h
        forecast-paths: 256
        models: [{model: fulop-li, particles: 32}]
      """;

  /** A row of the manual's table: who, resource, names and operations. */
  private static final Pattern RIGHT =
      Pattern.compile("\\| (\\w+) \\| ([\\w-]+) \\| `(<\\w+>[\\w-]*)` \\| ([\\w, -]+) \\|");

  @TempDir private Path folder;
  private final Map<String, List<MarketEvent>> history = new TreeMap<>();

  @Test
  void withTheManualsRightsALeadersDeathChangesNoOutput() throws Exception {
    try (var brokers = new ThreeBrokers(folder, USERS);
        Admin admin = brokers.superuser()) {
      grantTheManualsRights(admin);
      try (var site = new Installation(folder, serviceAccess(brokers), PREFIX, 3, YAML);
          var service = Service.start(site.settings);
          var publisher = new Publisher(as("publisher", brokers))) {
        simulate(site);
        send(publisher, 0, 0.2);
        site.await("every symbol's first state", () -> symbolsSeen(site) == SYMBOLS.size());
        assertEveryTopicIsSafe(admin);
        assertTheMortalBrokerLeadsAJournal(admin, site.cluster.name(Topic.JOURNAL));

        send(publisher, 0.2, 0.6);
        int before = site.seen(Topic.STATES, State.class).size();
        site.await("more states", () -> site.seen(Topic.STATES, State.class).size() > before);
        send(publisher, 0.6, 0.8);
        brokers.killMortal();
        send(publisher, 0.8, 1);

        for (String symbol : SYMBOLS) {
          List<JournalEntry> journal =
              SequencedHistory.of(site.symbol(symbol).sequencing(), history.get(symbol)).journal();
          publisher.complete(symbol, journal.get(journal.size() - 1).date());
          site.expect(symbol, OutputRecords.of(symbol, site.symbol(symbol).monitor(), journal));
        }
        assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
        service.requireAlive();
        Awaitility.await().atMost(Installation.PATIENCE).until(service::ready);
      }
      assertThatOthersCanDoTheirOwnWorkAndNoMore(brokers);
    }
  }

  private void assertThatOthersCanDoTheirOwnWorkAndNoMore(ThreeBrokers brokers) throws IOException {
    assertThat(JournalReader.read(as("reader", brokers), "SPX"))
        .hasSizeGreaterThanOrEqualTo(SESSIONS);
    Path daily = folder.resolve("daily.csv");
    Cli.ok("simulate", "--model", "fulop-li", "--days", 5, "--out", daily);

    Cli.ok("publish", "--daily", daily, "--config", file("publisher", brokers));
    Cli refused =
        Cli.run("publish", "--daily", daily, "--symbol=NEW", "--config", file("reader", brokers));

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("refused this client", PREFIX);
  }

  /** The password comes from a file, and the time-out is longer than our clients' own. */
  private Access serviceAccess(ThreeBrokers brokers) throws IOException {
    Path secrets =
        Files.writeString(folder.resolve("secrets"), "kafka=" + ThreeBrokers.password("service"));
    var kafka = new HashMap<>(brokers.login("service", "${file:" + secrets + ":kafka}"));
    kafka.put("config.providers", "file");
    kafka.put(
        "config.providers.file.class",
        "org.apache.kafka.common.config.provider.FileConfigProvider");
    kafka.put("request.timeout.ms", "40000");
    return new Access(kafka, SharedSandbox.access().registry());
  }

  private static Cluster as(String user, ThreeBrokers brokers) {
    return new Cluster(
        brokers.login(user, ThreeBrokers.password(user)),
        SharedSandbox.access().registry(),
        PREFIX);
  }

  private Path file(String user, ThreeBrokers brokers) throws IOException {
    Cluster cluster = as(user, brokers);
    var access = new Access(cluster.kafka(), cluster.registry());
    return Installation.write(folder.resolve(user + ".yaml"), access, PREFIX, 3, "");
  }

  private static void grantTheManualsRights(Admin admin) throws Exception {
    String manual = Files.readString(Prerequisites.root().resolve("docs/operations.md"));
    List<AclBinding> rights = new ArrayList<>();
    for (MatchResult row : RIGHT.matcher(manual).results().toList()) {
      var resource =
          new ResourcePattern(
              ResourceType.fromString(row.group(2).replace('-', '_')),
              row.group(3).replace("<prefix>", PREFIX).replace("<id>", ID),
              PatternType.PREFIXED);
      for (String name : row.group(4).split(", ", -1)) {
        var operation = AclOperation.fromString(name.replace('-', '_'));
        var entry =
            new AccessControlEntry("User:" + row.group(1), "*", operation, AclPermissionType.ALLOW);
        rights.add(new AclBinding(resource, entry));
      }
    }
    admin.createAcls(rights).all().get();
    // The brokers learn of the rights a moment after the controller has stored them.
    Awaitility.await()
        .atMost(Installation.PATIENCE)
        .during(Duration.ofSeconds(1))
        .until(
            () -> admin.describeAcls(AclBindingFilter.ANY).values().get().size() == rights.size());
  }

  private static void assertEveryTopicIsSafe(Admin admin) throws Exception {
    Set<String> names = admin.listTopics().names().get();
    assertThat(names)
        .anyMatch(name -> name.endsWith("-changelog"))
        .noneMatch(name -> name.contains("dry-run"));
    for (TopicDescription topic : admin.describeTopics(names).allTopicNames().get().values()) {
      var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
      var settings = admin.describeConfigs(List.of(resource)).all().get().get(resource);
      assertThat(topic.partitions().get(0).replicas()).as(topic.name()).hasSize(3);
      assertThat(settings.get("min.insync.replicas").value()).as(topic.name()).isEqualTo("2");
    }
  }

  private static void assertTheMortalBrokerLeadsAJournal(Admin admin, String journal)
      throws Exception {
    int led =
        admin
            .describeTopics(List.of(journal))
            .allTopicNames()
            .get()
            .get(journal)
            .partitions()
            .stream()
            .filter(partition -> partition.leader().id() == ThreeBrokers.MORTAL)
            .findFirst()
            .orElseThrow()
            .partition();
    var partition = new TopicPartition(journal, led);
    var end = admin.listOffsets(Map.of(partition, OffsetSpec.latest())).partitionResult(partition);
    assertThat(end.get().offset()).isPositive();
  }

  private void simulate(Installation site) {
    for (String symbol : SYMBOLS) {
      var market =
          new SimulatedMarket(
              site.symbol(symbol).sequencing().calendar(),
              LocalDate.of(2020, 1, 2),
              history.size());
      history.put(
          symbol,
          IntStream.range(0, SESSIONS)
              .mapToObj(session -> market.nextDailyReport())
              .flatMap(List::stream)
              .filter(event -> !(event instanceof MarketEvent.RateReport))
              .toList());
    }
  }

  /** Sends this share of every symbol's history, and does not wait for Kafka to have it. */
  private void send(Publisher publisher, double from, double to) {
    history.forEach(
        (symbol, events) ->
            events
                .subList((int) (from * events.size()), (int) (to * events.size()))
                .forEach(event -> publisher.send(symbol, event)));
  }

  private static long symbolsSeen(Installation site) {
    return site.seen(Topic.STATES, State.class).stream().map(State::getSymbol).distinct().count();
  }
}
