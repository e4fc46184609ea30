package io.vrpmon.internal.streams.http;

import static io.vrpmon.internal.streams.view.Published.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.Published;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.RiskFigures;
import io.vrpmon.schemas.Valuation;
import io.vrpmon.schemas.ValuedPosition;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.Gauge;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebServerTest {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final String TOKEN = "0123456789abcdef";
  private static final String AWKWARD = "BRK/B \"é\"\n\\";

  @TempDir Path folder;
  private ServedView served;

  @BeforeEach
  void serve() {
    served = new ServedView(folder, null);
  }

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void theApiGivesRecordsUnderTheirSchemasNames() throws Exception {
    served.publish(Published.everything(AWKWARD, "m", NOW));
    String query = "?symbol=" + URLEncoder.encode(AWKWARD, UTF_8);

    JsonNode line = json("api/v1/symbols").at("/symbols/0");
    JsonNode detail = json("api/v1/symbol" + query);

    assertThat(line.get("symbol").asText()).isEqualTo(AWKWARD);
    assertThat(line.get("freshness").asText()).isEqualTo("live");
    assertThat(line.at("/premium/vrp").asDouble()).isEqualTo(-0.0225);
    assertThat(detail.at("/state/time").asText()).isEqualTo("2024-03-04T15:00:00Z");
    assertThat(detail.at("/densities/0/tail_risks/0/value_at_risk").asDouble()).isEqualTo(0.03);
    assertThat(detail.get("inputs").toString())
        .isEqualTo(
            "[{\"name\":\"return\",\"last_seen\":\"2024-03-04T15:00:00Z\",\"stale\":false},{\"name\":\"implied\",\"last_seen\":null,\"stale\":true}]");
    assertThat(json("api/v1/history" + query).at("/premia/vrp").toString()).isEqualTo("[-0.0225]");
  }

  @Test
  void aHistoryHasItsLast504PointsUnlessDatesAreGiven() throws Exception {
    for (int days = 600; days > 0; days--) {
      served.publish(List.of(Published.state("A", "m", NOW.minus(Duration.ofDays(days)), true)));
    }
    served.publish(List.of(Published.state("A", "m", NOW, false)));

    assertThat(json("api/v1/history?symbol=A&_=1").at("/states/date")).hasSize(504);
    assertThat(json("api/v1/history?symbol=A&from=2000-01-01").at("/states/date")).hasSize(601);
    assertThat(json("api/v1/history?symbol=A&from=2023-01-01&to=2023-01-02").at("/states/date"))
        .hasToString("[\"2023-01-01\",\"2023-01-02\"]");
    assertThat(json("api/v1/history?symbol=A&span=intraday").at("/states/is_final"))
        .as("it starts at the close before the first nowcast")
        .hasToString("[true,false]");
    assertThat(json("api/v1/symbols").at("/symbols/0/trend")).hasToString("[0.04,0.04]");
  }

  @Test
  void aServiceThatStartsOverShowsNothingBeyondItsLatestFigures() throws Exception {
    for (int day : List.of(0, 1, 2, 1)) {
      served.publish(List.of(Published.state("A", "m", NOW.plus(Duration.ofDays(day)), true)));
    }

    assertThat(json("api/v1/history?symbol=A").at("/states/date")).hasSize(2);
  }

  @Test
  void theBookAddsUpTheSymbolsAndIsUnknownIfOneIs() throws Exception {
    served.publish(List.of(valuation("A", 3.0), valuation("A", 5.0), valuation(AWKWARD, 7.0)));

    assertThat(json("api/v1/positions").at("/book/var99").asDouble()).isEqualTo(12);
    assertThat(json("api/v1/positions?symbol=A").at("/book/es99").asDouble()).isEqualTo(5);
    assertThat(json("api/v1/positions").at("/valuations/0/positions/0/id").asText()).isEqualTo("a");
    served.publish(List.of(valuation("C", null)));
    assertThat(json("api/v1/positions").get("book").isNull()).isTrue();
  }

  private static Valuation valuation(String symbol, @Nullable Double loss) {
    RiskFigures risk =
        loss == null
            ? null
            : new RiskFigures(0.0, 0.0, loss, 0.0, loss, 0.0, loss, 0.0, loss, 0.0, List.of());
    var position =
        new ValuedPosition(
            "a",
            -1.0,
            19.0,
            LocalDate.EPOCH,
            LocalDate.EPOCH,
            null,
            "new",
            21,
            0,
            0,
            null,
            null,
            risk,
            null);
    return new Valuation(
        symbol, "m", LocalDate.EPOCH, NOW, true, "default", 0, risk, List.of(position), 0L);
  }

  @ParameterizedTest
  @CsvSource({
    "api/v1/symbol, 400, give ?symbol",
    "api/v1/symbol?symbol=B, 404, the symbol B",
    "api/v1/symbol?symbol=A&model=x, 404, no model x",
    "api/v1/history?symbol=A&span=weekly, 400, daily or intraday",
    "api/v1/history?symbol=A&form=2024-01-01, 400, form is no parameter",
    "api/v1/status?verbose=1, 400, which takes none",
    "api/v1/history?symbol=A&from=1/2/2024, 400, from must be a date",
    "api/v1/timeline?symbol=A&to=%2B12345-01-01, 400, to must be a date",
    "api/v1/history?symbol=A&from=2024-02-01&to=2024-01-01, 400, from is after to",
    "api/v1/day?symbol=A, 400, give date",
    "api/v1/day?symbol=A&date=2024-03-01, 404, no close of A is kept",
    "assets/missing.js, 404, not found"
  })
  void aBadRequestIsAnsweredWithItsCause(String path, int status, String cause) throws Exception {
    served.publish(Published.everything("A", "m", NOW));

    assertThat(get(path).statusCode()).isEqualTo(status);
    assertThat(json(path).get("error").asText()).contains(cause);
  }

  @Test
  void anOutageMakesTheServiceUnreadyButNotUnhealthy() throws Exception {
    assertThat(get("ready").statusCode()).isEqualTo(200);

    served.feed = new FeedStatus(true, 0, "no broker");
    assertThat(get("ready").statusCode()).isEqualTo(503);
    var head =
        HttpRequest.newBuilder(URI.create(served.url() + "ready"))
            .method("HEAD", HttpRequest.BodyPublishers.noBody());
    assertThat(CLIENT.send(head.build(), HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(503);
    assertThat(get("health").statusCode()).isEqualTo(200);

    served.alive = false;
    assertThat(get("health").statusCode()).isEqualTo(503);
  }

  @Test
  void aTokenGuardsEverythingButTheHealthChecks() throws Exception {
    served.close();
    served = new ServedView(folder, TOKEN);
    String basic =
        "Basic " + Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(UTF_8));

    for (String path : List.of("", "metrics", "api/v1/symbols", "assets/main.js")) {
      assertThat(get(path).statusCode()).as(path).isEqualTo(401);
      assertThat(get(path, "Bearer wrong").statusCode()).isEqualTo(401);
      assertThat(get(path, "Basic ???").statusCode()).isEqualTo(401);
      assertThat(get(path, "Bearer " + TOKEN).statusCode()).isEqualTo(200);
      assertThat(get(path, basic).statusCode()).isEqualTo(200);
    }
    assertThat(get("health").statusCode()).isEqualTo(200);
    assertThat(get("ready").statusCode()).isEqualTo(200);
  }

  @Test
  void withoutATokenOnlyRequestsAddressedToLocalhostAreServed() throws IOException {
    try (var socket = new Socket(HttpSettings.LOOPBACK, URI.create(served.url()).getPort())) {
      socket
          .getOutputStream()
          .write("GET /metrics HTTP/1.0\r\nHost: desk.invalid\r\n\r\n".getBytes(UTF_8));

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8)).contains(" 403 ");
    }
  }

  @Test
  void settingsThatWouldExposeThePageAreRefusedWithoutQuotingTheToken() {
    assertThatThrownBy(() -> new HttpSettings("0.0.0.0", 0, null))
        .hasMessageContaining("needs a token");
    assertThatThrownBy(() -> new HttpSettings("0.0.0.0", 0, "hunter2"))
        .hasMessageContaining("16")
        .hasMessageNotContaining("hunter2");
    assertThat(new HttpSettings("::1", 80, TOKEN)).hasToString("[::1]:80");
  }

  @Test
  void metricsHoldThePublishedFiguresAndPassPromtool() throws Exception {
    served.publish(Published.everything("A", "m", NOW.minusSeconds(2)));
    served.publish(Published.everything(AWKWARD, "m", NOW));
    kafkaLag("vrpmon.ticks", 0, 5);
    kafkaLag("vrpmon_ticks", 0, 5);
    kafkaLag("vrpmon.ticks", 1, 6);

    String metrics = get("metrics").body();

    assertThat(metrics.lines())
        .contains(
            "vrpmon_premium{symbol=\"A\",model=\"m\",horizon=\"30d\",} -0.0225",
            "vrpmon_variance{symbol=\"BRK/B \\\"é\\\"\\n\\\\\",model=\"m\",} 0.04",
            "vrpmon_parameters_age_seconds{symbol=\"A\",model=\"m\",} 864000.0",
            "vrpmon_alert_firing{symbol=\"A\",model=\"m\",rule=\"intensity-spike\",} 1.0",
            "vrpmon_rejects_total{reason=\"late\",} 2.0",
            "vrpmon_rejects_total{reason=\"malformed\",} 0.0",
            "vrpmon_nowcast_delay_seconds_sum 2.0",
            "vrpmon_waiting_inputs 12.0",
            "vrpmon_stalled_symbols 2.0",
            "vrpmon_partition_blocked_seconds{topic=\"vrpmon.ticks\",partition=\"3\",cause=\"open_transaction\",} 75.0",
            "vrpmon_state_disk_free_bytes 1000000.0",
            "kafka_consumer_lag_records{topic=\"vrpmon.ticks\",} 11.0")
        .noneMatch(line -> line.contains("vrpmon_ticks"));
    Process promtool =
        new ProcessBuilder(Prerequisites.tool("promtool").toString(), "check", "metrics")
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = promtool.getOutputStream()) {
      in.write(metrics.getBytes(UTF_8));
    }
    assertThat(promtool.getInputStream()).hasContent("");
    assertThat(promtool.waitFor()).isZero();
  }

  @Test
  void figuresAreNotExportedWhileOldOnesAreStillLoading() throws Exception {
    served.publish(Published.everything("A", "m", NOW));
    served.feed = new FeedStatus(false, 100, null);

    assertThat(get("metrics").body())
        .contains("vrpmon_view_lag_records 100.0")
        .doesNotContain("symbol=");
  }

  private void kafkaLag(String topic, int partition, double records) {
    var name =
        new MetricName(
            "records-lag",
            "consumer-fetch-manager-metrics",
            "",
            Map.of("topic", topic, "partition", "" + partition));
    served.kafka.put(
        name,
        new KafkaMetric(
            this, name, (Gauge<Double>) (config, now) -> records, new MetricConfig(), Time.SYSTEM));
  }

  private JsonNode json(String path) throws Exception {
    return new ObjectMapper().readTree(get(path).body());
  }

  private HttpResponse<String> get(String path, String... authorization) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(served.url() + path));
    Stream.of(authorization).forEach(value -> request.header("Authorization", value));
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
