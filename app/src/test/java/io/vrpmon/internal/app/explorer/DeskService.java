package io.vrpmon.internal.app.explorer;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.config.Configuration;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.http.HttpSettings;
import io.vrpmon.internal.streams.http.WebServer;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.CorrectedSession;
import io.vrpmon.schemas.CorrectionReport;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * A real service on the shared sandbox, fed a small desk, whose page goes by a clock that tests
 * set. LONG has over two years of closes. DAILY has forecasts, a swap, a change of parameters and a
 * correction. TICKS has one morning, in which its prices stop at 10:00 while its index goes on.
 */
final class DeskService implements AutoCloseable {
  static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  static final LocalDate LAST_CLOSE = LocalDate.of(2024, 3, 4);
  static final LocalDate CORRECTED = LocalDate.of(2024, 2, 27);
  static final Instant LAST_TICK = Instant.parse("2024-03-05T15:00:00Z");

  /** Its name is markup, and a formula to a spreadsheet. */
  static final String AWKWARD = "=<i id=\"made\">A&B</i>";

  private static final Duration PATIENCE = Duration.ofMinutes(4);
  private static final ObjectMapper JSON = new ObjectMapper();

  volatile Instant now = LAST_TICK.plusSeconds(245);
  final Publisher publisher;

  private final Configuration configuration;
  private final Service service;
  private WebServer web;

  DeskService(Path folder) throws IOException {
    Access access = SharedSandbox.access();
    String yaml =
        """
        kafka: {bootstrap.servers: "%s"}
        registry: {schema.registry.url: "%s"}
        topics: {prefix: %s., partitions: 1}
        instance: {state-directory: state}
        http: {port: 0}
        defaults: {inputs: [closes, realized, implied], forecast-paths: 0, quiet-after: 1s}
        symbols:
          "*": {}
          DAILY: {forecast-paths: 256}
          TICKS: {inputs: [ticks, implied], interval: 1m, grace: 0s, models: [desk, fulop-li]}
        """
            .formatted(
                access.bootstrapServers(), access.registryUrl(), SharedSandbox.uniquePrefix());
    configuration =
        Configuration.load(Files.writeString(folder.resolve("vrpmon.yaml"), yaml), Map.of());
    Cluster cluster = configuration.service().cluster();
    configuration.service().topics().prepare(cluster, List.of(Topic.values()));
    publisher = new Publisher(cluster);
    feed();
    service = Service.start(configuration.service());
    web = serve(0);
    awaitAnswer("symbol?symbol=DAILY", "/premium/date", LAST_CLOSE.toString());
    amend();
    awaitAnswer("symbol?symbol=LONG", "/premium/date", LAST_CLOSE.toString());
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .until(() -> !lastNowcast().isBefore(LAST_TICK.plusSeconds(240)));
  }

  String url() {
    return web.url();
  }

  /** Stops the web server, and gives the way to start it again at the same address. */
  Runnable disconnect() {
    int port = URI.create(url()).getPort();
    web.close();
    return () -> web = serve(port);
  }

  JsonNode answer(String route) throws IOException {
    return JSON.readTree(URI.create(url() + "api/v1/" + route).toURL().openStream());
  }

  /** The service goes on making nowcasts of a silent feed, one each minute. */
  Instant lastNowcast() throws IOException {
    return Instant.parse(answer("symbol?symbol=TICKS").at("/premium/time").asText());
  }

  void awaitAnswer(String route, String pointer, String expected) {
    await(route)
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(300))
        .ignoreExceptions()
        .until(() -> answer(route).at(pointer).asText(), expected::equals);
  }

  /** Publishes an episode a year up to 2023, the last still on: more than a short feed gives. */
  @SuppressWarnings("FutureReturnValueIgnored") // The tests wait for the page to show them.
  void alerts(String symbol, int years) {
    Cluster cluster = configuration.service().cluster();
    try (var avro = AvroSerdes.of(Alert.class, cluster.registry());
        var producer =
            new KafkaProducer<>(
                new HashMap<String, Object>(cluster.kafka()),
                new StringSerializer(),
                avro.serializer())) {
      for (int step = 0; step < 2 * years - 1; step++) {
        LocalDate date = LocalDate.of(2024 - years + step / 2, 7, 1 + step % 2);
        var alert =
            new Alert(
                symbol,
                "",
                date,
                NEW_YORK.closingTime(date),
                true,
                "",
                "yearly",
                step % 2 == 0,
                1.0,
                1.0,
                AWKWARD);
        producer.send(new ProducerRecord<>(cluster.name(Topic.ALERTS), symbol, alert));
      }
    }
  }

  @Override
  public void close() {
    web.close();
    service.close();
    publisher.close();
  }

  private WebServer serve(int port) {
    return WebServer.start(
        new HttpSettings(HttpSettings.LOOPBACK, port, null),
        configuration.service().cluster().source(),
        service,
        "",
        () -> now);
  }

  private void feed() {
    publisher.send(
        "DAILY",
        new ParameterSet(
            "desk", "refit", Map.of(), Map.of(), List.of(), null, LocalDate.of(2024, 1, 2)));
    closes("DAILY", LocalDate.of(2023, 12, 1));
    closes("LONG", LocalDate.of(2022, 1, 3));
    closes(AWKWARD, LAST_CLOSE.minusDays(7));
    var market = new SimulatedMarket(NEW_YORK, LAST_CLOSE, 3);
    Stream.of(market.nextSession(), market.nextSession())
        .flatMap(List::stream)
        .filter(
            event ->
                event instanceof MarketEvent.Tick
                    ? !event.time().isAfter(LAST_TICK)
                    : event instanceof MarketEvent.ImpliedReport
                        && !event.time().isAfter(LAST_TICK.plusSeconds(300)))
        // The day before is left with its last half hour, which is enough for a close.
        .filter(
            event -> !event.time().isBefore(NEW_YORK.closingTime(LAST_CLOSE).minusSeconds(1800)))
        .forEach(event -> publisher.send("TICKS", event));
    publisher.flush();
  }

  /** Its last weeks have no implied volatility, so an alert stays on through them. */
  private void closes(String symbol, LocalDate first) {
    var market = new SimulatedMarket(NEW_YORK, first, 1);
    for (LocalDate date = first; date.isBefore(LAST_CLOSE); ) {
      List<MarketEvent> report = market.nextDailyReport();
      date = NEW_YORK.dateAt(report.get(0).time());
      boolean unpriced = symbol.equals("DAILY") && date.isAfter(LAST_CLOSE.minusWeeks(3));
      report.stream()
          .filter(event -> !(unpriced && event instanceof MarketEvent.ImpliedReport))
          .forEach(event -> publisher.send(symbol, event));
    }
    publisher.complete(symbol, LAST_CLOSE);
  }

  private void amend() {
    var report = CorrectedSession.newBuilder().setDate(CORRECTED).setRealizedVariance(0.03).build();
    publisher.send(
        "DAILY",
        CorrectionRecords.toCorrection(
            new CorrectionReport("DAILY", "desk", AWKWARD, List.of(report), false)));
    publisher.flush();
    awaitAnswer("symbol?symbol=DAILY", "/premium/revision", "1");
    publisher.send(
        new Position(
            "DAILY", "short", -100_000.0, 19.0, LAST_CLOSE, LAST_CLOSE.plusDays(30), null));
    publisher.flush();
    awaitAnswer("positions", "/valuations/0/symbol", "DAILY");
  }
}
