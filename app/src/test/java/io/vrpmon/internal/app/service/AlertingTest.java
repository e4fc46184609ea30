package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.records.EventRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo's market, a service in a process of its own, a real Alertmanager and a webhook. */
@Tag("integration")
class AlertingTest {
  /** The receivers stay away this long, and at least until the service has been started again. */
  private static final Duration OUTAGE = Duration.ofSeconds(Long.getLong("vrpmon.outage", 0));

  private static final String SYMBOL = "S&P <500>";
  private static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  private static final String SECRET = "hush-hush";
  private static final String YAML =
      """
      delivery:
        routing: {type: alertmanager, url: "http://127.0.0.1:%s", min-duration: 3s}
        hook: {type: webhook, url: "%s"}
      defaults:
        inputs: [ticks, implied, closes]
        interval: 30m
        forecast-paths: 0
        quiet-after: 1h
        alerts:
          standing: {figure: volatility, above: 0, severity: info}
          limit: {figure: volatility, above: 900, severity: critical}
      symbols: ["S&P <500>"]
      """;
  private static final String ROUTING =
      """
      route: {receiver: people, group_by: ["..."], group_wait: 1s, group_interval: 1s}
      receivers:
        - {name: people, webhook_configs: [{url: "%s"}]}
      """;

  private final SimulatedMarket market = new SimulatedMarket(NEW_YORK, LocalDate.of(2014, 1, 1), 1);
  private final int port = freePort();

  @TempDir private Path folder;

  AlertingTest() throws IOException {}

  @Test
  @SuppressWarnings("try") // The test closes servers early, to make an outage.
  void noAlertIsLostInAnOutageWithAKillAndAChangedThresholdTakesEffectAndReplays()
      throws Exception {
    Path program = Prerequisites.tool("prometheus-alertmanager");
    try (var people = new Inbox();
        var hook = new Inbox();
        var site =
            new Installation(
                folder, SharedSandbox.access(), 2, YAML.formatted(port, hook.url("/" + SECRET)))) {
      Instant outageEnds;
      try (var alertmanager = alertmanager(program, people);
          var service = Launched.service(site.file, folder)) {
        feed(site, SYMBOL, 30, 2);
        awaitAllDelivered(site, hook, people);

        alertmanager.kill();
        hook.close();
        outageEnds = Instant.now().plus(OUTAGE);
        int before = alerts(site).size();
        feed(site, SYMBOL, 0, 3);
        assertThat(alerts(site).subList(before, alerts(site).size()))
            .extracting(alert -> alert.getRule() + " " + alert.getFiring())
            .contains("intensity-spike true", "jump true", "jump false");
        service.await("receiver hook wait");
        assertThat(metrics(service)).contains("vrpmon_delivery_up{receiver=\"hook\",} 0.0");
        assertThat(service.output()).doesNotContain(SECRET);
        service.kill();
      }
      try (var service = Launched.service(site.file, folder)) {
        service.await("receiver routing wait");
        site.await("the outage's end", () -> Instant.now().isAfter(outageEnds));
        hook.reopen();
        try (var alertmanager = alertmanager(program, people)) {
          awaitAllDelivered(site, hook, people);
          changeAThresholdAndAddASymbol(site, service);
          awaitAllDelivered(site, hook, people);
        }
      }
      assertThatReplayMatches(site);
    }
  }

  private void changeAThresholdAndAddASymbol(Installation site, Launched service) throws Exception {
    String before = Files.readString(site.file);
    Files.writeString(site.file, before.replace("above: 900", "above: high"));
    service.await("stays as it was: .*limit.above: must be a number");
    assertThat(metrics(service)).contains("vrpmon_configuration_in_force 0.0");

    Files.writeString(
        site.file,
        before.replace("above: 900", "above: 1").replace("symbols: [", "symbols: [NEW, "));
    service.await("The changed configuration is in force");
    assertThat(alerts(site)).noneMatch(alert -> alert.getRule().equals("limit"));
    feed(site, SYMBOL, 0, 1);
    feed(site, "NEW", 1, 0);

    assertThat(alerts(site))
        .filteredOn(alert -> alert.getRule().equals("limit"))
        .extracting(Alert::getSymbol)
        .containsExactly(SYMBOL, "NEW");
    assertThat(metrics(service)).contains("vrpmon_configuration_in_force 1.0");
  }

  private void assertThatReplayMatches(Installation site) throws Exception {
    Path audit = folder.resolve("audit");
    Cli.ok("replay", "--journal", "--config", site.file, "--symbol", SYMBOL, "--out", audit);
    List<Alert> published =
        alerts(site).stream().filter(alert -> alert.getSymbol().equals(SYMBOL)).toList();
    List<String> rows = Files.readAllLines(audit.resolve("alerts.csv"));
    assertThat(rows).hasSize(published.size() + 1);
    for (int i = 0; i < published.size(); i++) {
      Alert alert = published.get(i);
      assertThat(rows.get(i + 1))
          .contains(
              "," + alert.getTime() + ",", "," + alert.getRule() + ",", alert.getArithmetic());
    }
  }

  /**
   * Sends daily reports and then whole sessions, and waits for all that the service makes of them.
   */
  private void feed(Installation site, String symbol, int reports, int sessions) throws Exception {
    List<MarketEvent> events = new ArrayList<>();
    for (int day = 0; day < reports + sessions; day++) {
      events.addAll(day < reports ? market.nextDailyReport() : market.nextSession());
    }
    Set<Topic> inputs = site.symbol(SYMBOL).inputs();
    LocalDate last = NEW_YORK.dateAt(events.get(events.size() - 1).time());
    try (var publisher = new Publisher(site.cluster)) {
      events.stream()
          .filter(event -> inputs.contains(EventRecords.toRecord(symbol, event).topic()))
          .forEach(event -> publisher.send(symbol, event));
      publisher.complete(symbol, last);
    }
    site.await(
        "the close of " + last,
        () ->
            site.seen(Topic.STATES, State.class).stream()
                .anyMatch(state -> state.getIsFinal() && state.getDate().equals(last)));
    site.expect(
        symbol,
        OutputRecords.of(
            symbol, site.symbol(SYMBOL).monitor(), JournalReader.read(site.cluster, symbol)));
  }

  /**
   * The webhook has every start and end, Alertmanager has told people of every episode as firing,
   * and it holds just those that are on.
   */
  private void awaitAllDelivered(Installation site, Inbox hook, Inbox people) throws Exception {
    Set<String> events = new HashSet<>();
    Set<String> starts = new HashSet<>();
    Set<String> on = new HashSet<>();
    for (Alert alert : alerts(site)) {
      String rule = alert.getSymbol() + " " + alert.getRule() + " ";
      events.add(rule + alert.getTime() + (alert.getFiring() ? " firing" : " resolved"));
      on.removeIf(episode -> episode.startsWith(rule));
      if (alert.getFiring()) {
        starts.add(rule + alert.getTime());
        on.add(rule + alert.getTime());
      }
    }
    site.await(
        "the webhook to have " + events,
        () ->
            hook.bodies.stream()
                .map(body -> joined(body, "symbol", "rule", "time", "status"))
                .collect(Collectors.toSet())
                .equals(events));
    site.await(
        "Alertmanager to tell of " + starts,
        () ->
            people.bodies.stream()
                .flatMap(body -> body.get("alerts").valueStream())
                .filter(alert -> alert.get("status").asText().equals("firing"))
                .map(AlertingTest::episode)
                .collect(Collectors.toSet())
                .equals(starts));
    site.await("Alertmanager to hold " + on, () -> active().equals(on));
  }

  private Set<String> active() {
    try {
      return new ObjectMapper()
          .readTree(get(URI.create("http://127.0.0.1:" + port + "/api/v2/alerts")))
          .valueStream()
          .map(AlertingTest::episode)
          .collect(Collectors.toSet());
    } catch (IOException starting) {
      return Set.of();
    }
  }

  private static String episode(JsonNode alert) {
    return joined(alert.get("labels"), "symbol", "alertname", "since");
  }

  private static String joined(JsonNode fields, String... names) {
    return List.of(names).stream()
        .map(name -> fields.get(name).asText())
        .collect(Collectors.joining(" "));
  }

  private static List<Alert> alerts(Installation site) {
    return site.seen(Topic.ALERTS, Alert.class);
  }

  private static String metrics(Launched service) throws Exception {
    return get(URI.create(service.await("(?<=The page is at )\\S+(?=\\s)")).resolve("/metrics"));
  }

  private static String get(URI address) throws IOException {
    try (var in = address.toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private Launched alertmanager(Path program, Inbox people) throws IOException {
    Path home = Files.createTempDirectory(folder, "alertmanager");
    return new Launched(
        List.of(program.toString()),
        home,
        Map.of(),
        "--config.file="
            + Files.writeString(home.resolve("routing.yaml"), ROUTING.formatted(people.url("/"))),
        "--storage.path=" + home,
        "--web.listen-address=127.0.0.1:" + port,
        "--cluster.listen-address=");
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
