package io.vrpmon.internal.streams.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.streams.delivery.Receiver.Kind;
import io.vrpmon.schemas.Alert;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SenderTest {
  private static final Instant NOW = Instant.parse("2026-01-05T15:00:00Z");
  private static final Duration MIN_DURATION = Duration.ofMinutes(2);
  private static final int NEVER_ANSWERS = 0;

  private record Request(String path, Headers headers, JsonNode body) {}

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private volatile int status = 200;
  private volatile Map<String, String> headers = Map.of();
  private Sender sender;
  private EpisodeLog log;
  private long offset;

  SenderTest() throws IOException {
    server.createContext("/", this::answer);
    server.start();
    use(Kind.WEBHOOK);
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    JsonNode body = new ObjectMapper().readTree(exchange.getRequestBody());
    requests.add(new Request("" + exchange.getRequestURI(), exchange.getRequestHeaders(), body));
    if (status != NEVER_ANSWERS) {
      headers.forEach(exchange.getResponseHeaders()::add);
      exchange.sendResponseHeaders(status, -1);
      exchange.close();
    }
  }

  private Receiver receiver(Kind kind, String login, Severity least, @Nullable Duration maxAge) {
    String url = "http://" + login + "127.0.0.1:" + server.getAddress().getPort() + "/in/?k=s3cret";
    String token = login.isEmpty() ? "t0ken" : null;
    return new Receiver("desk", kind, Receiver.address(url), token, least, maxAge, MIN_DURATION);
  }

  private void use(Kind kind) {
    use(receiver(kind, "", Severity.INFO, null));
  }

  private void use(Receiver receiver) {
    sender = new Sender(receiver, "risk", Duration.ofMinutes(1));
    log = new EpisodeLog(receiver);
  }

  private static Alert alert(String symbol, String rule, boolean firing) {
    return new Alert(
        symbol, "desk", LocalDate.of(2026, 1, 5), NOW, false, "v", rule, firing, 3.0, 2.5, "high");
  }

  private void publish(Alert... alerts) {
    for (Alert alert : alerts) {
      log.take(new Notice.Filed(alert, 0, offset++, NOW)).forEach(sender.backlog()::add);
    }
  }

  /** Tries each second, and returns the seconds at which a request was made. */
  private List<Integer> run(int from, int to) throws InterruptedException {
    List<Integer> times = new ArrayList<>();
    for (int second = from; second < to; second++) {
      int before = requests.size();
      for (boolean more = true; more; ) {
        more = sender.sendNext(NOW.plusSeconds(second));
      }
      if (requests.size() > before) {
        times.add(second);
      }
    }
    return times;
  }

  private List<String> texts(String pointer) {
    return requests.stream().map(request -> request.body.at(pointer).asText()).toList();
  }

  @Test
  void aRefusedAlertIsTriedAgainWithBackoffUnderOneKeyAndKeepsItsTurn() throws Exception {
    publish(alert("SPX", "jump", true), alert("SPX", "jump", false), alert("SPX", "jump", true));
    status = 403;

    assertThat(run(0, 100)).containsExactly(0, 1, 3, 7, 15, 31, 61, 91);
    assertThat(sender.status(true)).isEqualTo(new DeliveryStatus("desk", false, 3, 0, 8));
    assertThat(requests.stream().map(one -> one.headers.getFirst("Idempotency-Key")).distinct())
        .containsExactly(texts("/key").get(0) + "-firing");

    requests.clear();
    status = 204;
    assertThat(run(100, 130)).containsExactly(121);
    assertThat(texts("/status")).containsExactly("firing", "resolved", "firing");
    assertThat(texts("/key").get(0))
        .isEqualTo(texts("/key").get(1))
        .isNotEqualTo(texts("/key").get(2));
    assertThat(requests.get(0).headers.getFirst("Authorization")).isEqualTo("Bearer t0ken");
    assertThat(sender.status(true)).isEqualTo(new DeliveryStatus("desk", true, 0, 3, 8));
  }

  @Test
  void aReceiverThatAsksForAPauseGetsItAndARedirectIsNotFollowed() throws Exception {
    publish(alert("SPX", "jump", true));
    status = 307;
    headers = Map.of("Retry-After", "45", "Location", "/elsewhere");

    assertThat(run(0, 60)).containsExactly(0, 45);
    assertThat(requests).extracting(Request::path).containsOnly("/in/?k=s3cret");
  }

  @Test
  void aFailureIsWordedWithoutTheAddress() throws Exception {
    var endpoint =
        new Endpoint(receiver(Kind.WEBHOOK, "", Severity.INFO, null), Duration.ofMillis(200));
    var parcel = new Backlog.Parcel(new ObjectMapper().createObjectNode(), null, () -> {});
    status = NEVER_ANSWERS;
    assertThat(endpoint.post(parcel).orElseThrow().cause()).isEqualTo("it does not answer in time");

    endpoint = new Endpoint(receiver(Kind.WEBHOOK, "", Severity.INFO, null), Duration.ofMinutes(1));
    server.stop(0);
    assertThat(endpoint.post(parcel).orElseThrow().cause()).isEqualTo("it cannot be reached");
  }

  @Test
  void aSymbolStaysTextInEveryPayload() throws Exception {
    String symbol = "<!channel> @all & \"*é*\" [a](b)\\";
    for (Kind kind : Kind.values()) {
      use(kind);
      publish(alert(symbol, "limit/a/b", true));
      run(0, 1);
    }

    assertThat(requests.get(0).body.at("/0/labels/symbol").asText()).isEqualTo(symbol);
    assertThat(requests.get(0).body.at("/0/labels/alertname").asText()).isEqualTo("limit");
    assertThat(requests.get(1).body.get("symbol").asText()).isEqualTo(symbol);
    assertThat(requests.get(1).body.get("position").asText()).isEqualTo("a/b");
    String text = requests.get(2).body.get("text").asText();
    assertThat(text).doesNotContain("@all", "](");
    assertThat(text.replace(Character.toString(0x2060), ""))
        .isEqualTo(
            "[warning] &lt;!channel&gt; @all &amp; \"*é*\" [a](b)\\ limit/a/b (desk), 2026-01-05: high");
    assertThat(requests.get(2).body.get("mrkdwn").asBoolean(true)).isFalse();
  }

  @Test
  void alertmanagerIsRemindedEachMinuteAndIsShownAShortEpisodeForLongEnough() throws Exception {
    use(receiver(Kind.ALERTMANAGER, "me:p%40ss@", Severity.INFO, null));
    publish(alert("SPX", "jump", true), alert("SPX", "jump", false), alert("SPX", "long", true));

    assertThat(run(0, 100)).containsExactly(0, 60);
    assertThat(sender.backlog().unsent().map(Notice.Filed::offset)).containsExactly(1L);
    assertThat(run(100, 190)).containsExactly(120, 180);

    assertThat(texts("/0/labels/alertname")).containsExactly("jump", "long", "jump", "long");
    assertThat(texts("/0/endsAt").get(0)).isEqualTo("2026-01-06T15:00:00Z");
    assertThat(texts("/0/endsAt").get(2)).isEqualTo(NOW.toString());
    assertThat(sender.backlog().unsent()).isEmpty();
    assertThat(requests.get(0).path).isEqualTo("/in/api/v2/alerts?k=s3cret");
    assertThat(requests.get(0).headers.getFirst("Authorization"))
        .isEqualTo(
            "Basic " + java.util.Base64.getEncoder().encodeToString("me:p@ss".getBytes(UTF_8)));
  }

  @Test
  void aReceiverGetsBothEndsOfAnEpisodeOrNeitherAndForgettingEndsThemAll() throws Exception {
    use(receiver(Kind.WEBHOOK, "", Severity.WARNING, Duration.ofDays(1)));
    Alert minor = alert("SPX", "minor", true);
    minor.setSeverity("info");
    Alert old = alert("SPX", "old", true);
    old.setTime(NOW.minus(Duration.ofDays(2)));

    publish(
        minor, old, alert("SPX", "old", false), alert("SPX", "a", true), alert("DAX", "b", true));
    publish(alert("SPX", "forgotten", false));
    run(0, 1);

    assertThat(texts("/rule")).containsExactly("a", "b", "a");
    assertThat(texts("/status")).containsExactly("firing", "firing", "resolved");
  }
}
