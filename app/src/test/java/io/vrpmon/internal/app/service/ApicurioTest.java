package io.vrpmon.internal.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Progress;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectHeader;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.SessionClose;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The service and the serdes against a real registry, which {@code .ci/run} installs. */
@Tag("integration")
class ApicurioTest {
  private static final Path JAR =
      Prerequisites.root().resolve(".tools/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar");
  private static final String API = "/apis/ccompat/v6";
  private static final String HEADER = "__value_schema_id";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  @TempDir private static Path home;
  private static Launched apicurio;
  private static String origin;
  private static HttpServer guard;

  @BeforeAll
  static void start() throws Exception {
    Prerequisites.require(Files.exists(JAR), JAR + " is missing; .ci/run installs it");
    List<String> command =
        Launched.jvm(
            home, "-Dquarkus.http.host=127.0.0.1", "-Dquarkus.http.port=0", "-jar", JAR.toString());
    apicurio = new Launched(command, home, Map.of());
    origin = apicurio.await("(?<=Listening on: )http://127.0.0.1:\\d+(?=\\D)");
    guard = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    guard.createContext("/", ApicurioTest::forwardHidingUnknownIds);
    guard.start();
  }

  @AfterAll
  static void stop() {
    if (guard != null) {
      guard.stop(0);
    }
    if (apicurio != null) {
      apicurio.close();
    }
  }

  @ParameterizedTest(name = "403 for an unknown id: {0}")
  @ValueSource(booleans = {false, true})
  void eachUnknownSchemaCostsOneRejectAndAnIdMayBeInAHeader(boolean guarded, @TempDir Path folder)
      throws Exception {
    String url = (guarded ? "http://127.0.0.1:" + guard.getAddress().getPort() : origin) + API;
    var access = new Access(SharedSandbox.access().kafka(), Map.of("schema.registry.url", url));
    String yaml = "defaults: {inputs: [closes], forecast-paths: 0, models: [fulop-li]}";
    try (var site = new Installation(folder, access, 1, yaml);
        var service = Service.start(site.settings);
        var producer = site.cluster.producer()) {
      byte[] guid = HexFormat.of().parseHex("01" + "ab".repeat(16));
      send(producer, site, null, HexFormat.of().parseHex("00000f423f00"));
      send(producer, site, null, HexFormat.of().parseHex("00ffffffff00"));
      send(producer, site, guid, new byte[] {7});
      for (int day = 3; day <= 7; day++) {
        var time = Instant.parse("2022-01-0" + day + "T21:00:00Z");
        var close = new SessionClose("SPX", time, LocalDate.of(2022, 1, day), 4_700.0 + day, null);
        byte[] frame = site.frames.write(Topic.CLOSES, close);
        send(producer, site, Arrays.copyOf(frame, 5), Arrays.copyOfRange(frame, 5, frame.length));
      }
      producer.flush();
      byte[] done =
          site.frames.write(Topic.PROGRESS, new Progress("SPX", LocalDate.of(2022, 1, 7)));
      producer.send(new ProducerRecord<>(site.cluster.name(Topic.PROGRESS), done));

      site.await(
          "the last state",
          () ->
              site.seen(Topic.STATES, State.class).stream()
                  .anyMatch(state -> state.getDate().getDayOfMonth() == 7));
      site.await("the rejects", () -> site.seen(Topic.REJECTS, Reject.class).size() >= 3);

      List<Reject> rejects = site.seen(Topic.REJECTS, Reject.class);
      assertThat(rejects)
          .extracting(Reject::getOffset, Reject::getReason)
          .containsExactly(
              tuple(0L, RejectReason.MALFORMED),
              tuple(1L, RejectReason.MALFORMED),
              tuple(2L, RejectReason.MALFORMED));
      assertThat(rejects.get(0).getMessage()).startsWith("unknown schema id 999999");
      assertThat(rejects.get(2).getHeaders())
          .containsExactly(new RejectHeader(HEADER, ByteBuffer.wrap(guid)));
      assertThat(Cli.ok("tail", "closes", "--exit", "--config", site.file).out()).hasLineCount(5);
      assertThat(Cli.ok("tail", "rejects", "--exit", "--config", site.file).out()).contains(HEADER);
      service.requireAlive();
    }
  }

  @Test
  void aSchemaWithAReferenceIsRead() throws Exception {
    String record =
        "{\"type\":\"record\",\"name\":\"%s\",\"fields\":[{\"name\":\"x\",\"type\":\"%s\"}]}";
    register("inner", Map.of("schema", record.formatted("Inner", "int")));
    var reference = Map.of("name", "Inner", "subject", "inner", "version", 1);
    int id =
        register(
            "outer-value",
            Map.of("schema", record.formatted("Outer", "Inner"), "references", List.of(reference)));
    // 42 is the Avro encoding of 21.
    byte[] frame = ByteBuffer.allocate(6).put((byte) 0).putInt(id).put((byte) 42).array();

    try (var reader = AvroSerdes.generic(Map.of("schema.registry.url", origin + API))) {
      assertThat(reader.deserialize("outer", frame)).hasToString("{\"x\": {\"x\": 21}}");
    }
  }

  private static void send(
      Producer<byte[], byte[]> producer, Installation site, byte[] schemaId, byte[] value) {
    var record =
        new ProducerRecord<>(site.cluster.name(Topic.CLOSES), "SPX".getBytes(UTF_8), value);
    if (schemaId != null) {
      record.headers().add(HEADER, schemaId);
    }
    producer.send(record);
  }

  private static int register(String subject, Map<String, Object> request) throws IOException {
    HttpResponse<byte[]> reply =
        call("POST", API + "/subjects/" + subject + "/versions", JSON.writeValueAsBytes(request));
    JsonNode body = JSON.readTree(reply.body());
    assertThat(reply.statusCode()).as(body.toString()).isEqualTo(200);
    return body.get("id").asInt();
  }

  /** Under access control, Redpanda's registry will not say whether an id exists. */
  private static void forwardHidingUnknownIds(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().toString();
    HttpResponse<byte[]> reply =
        call(exchange.getRequestMethod(), path, exchange.getRequestBody().readAllBytes());
    boolean hidden = path.contains("/schemas/ids/") && reply.statusCode() != 200;
    byte[] body =
        hidden ? "{\"error_code\":403,\"message\":\"Forbidden\"}".getBytes(UTF_8) : reply.body();
    exchange.sendResponseHeaders(hidden ? 403 : reply.statusCode(), body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  private static HttpResponse<byte[]> call(String method, String path, byte[] body) {
    var request =
        HttpRequest.newBuilder(URI.create(origin + path))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
  }
}
