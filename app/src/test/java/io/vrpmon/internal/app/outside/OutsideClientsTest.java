package io.vrpmon.internal.app.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples, and Debian's Prometheus, against one running service. */
@Tag("integration")
class OutsideClientsTest {
  private static final String MODEL = "fulop-li-cev";
  private static final String DAILY =
      """
      date,close,rv,iv_30d
      2024-03-04,100.0,0.00005,15.0
      2024-03-05,99.2,0.00007,16.5
      2024-03-06,99.6,,15.8
      2024-03-07,91.0,0.0031,41.0
      2024-03-08,93.1,0.0012,
      2024-03-11,92.4,0.0006,30.2
      """;

  /** The first close has no return, and is a session all the same. */
  private static final int SESSIONS = 6;

  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir private static Path directory;
  private static RunningService service;
  private static Path python;
  private static List<String> replayed;

  @BeforeAll
  static void produceFromPython() throws Exception {
    python = pythonWithConfluentsClient();
    Path daily = Files.writeString(directory.resolve("daily.csv"), DAILY);
    Cli.ok("replay", "--daily", daily, "--symbol", "SPX", "--model", MODEL, "--out", directory);
    replayed = premia(directory.resolve("premia.csv"));
    service = new RunningService(directory, MODEL);
    example(python, "examples/python/produce.py", "SPX", daily);
  }

  @AfterAll
  static void stop() {
    if (service != null) {
      service.close();
    }
  }

  @Test
  void confluentsPythonClientReadsWhatAReplayOfItsInputsGives() throws Exception {
    assertThat(example(python, "examples/python/subscribe.py", SESSIONS))
        .isEqualTo(replayed)
        .hasSize(SESSIONS);
  }

  @Test
  void theJavaExampleReadsTheSame() throws Exception {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String output =
        Program.output(
            java,
            "-cp",
            System.getProperty("java.class.path"),
            "examples/java/Subscribe.java",
            service.access.bootstrapServers(),
            service.access.registryUrl(),
            SESSIONS,
            service.prefix);

    assertThat(lines(output)).isEqualTo(replayed);
  }

  @Test
  void confluentsNpmClientReadsTheSameAndCanSendTheNextSession() throws Exception {
    Path node = Prerequisites.tool("node");
    Prerequisites.require(
        Files.isDirectory(Prerequisites.root().resolve("examples/node/node_modules")),
        "run npm ci in examples/node");

    example(node, "examples/node/produce.mjs", "SPX", "2024-03-12T20:00:00Z", 92.9);
    List<String> read = example(node, "examples/node/subscribe.mjs", SESSIONS + 1);

    assertThat(read.subList(0, SESSIONS)).isEqualTo(replayed);
    assertThat(read.get(SESSIONS)).startsWith("2024-03-12 SPX " + MODEL);
  }

  @Test
  void prometheusScrapesEveryMetricThatTheRulesAndTheDashboardName() throws Exception {
    await()
        .atMost(Duration.ofMinutes(3))
        .until(
            () ->
                get(service.web.url() + "api/v1/symbols")
                        .at("/symbols/0/premium/date")
                        .asText()
                        .compareTo("2024-03-11")
                    >= 0);
    int port;
    try (var free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    String api = "http://127.0.0.1:" + port + "/api/v1/";
    Process prometheus = startPrometheus(port);
    try {
      await()
          .atMost(Duration.ofMinutes(3))
          .ignoreExceptions()
          .until(() -> query(api, "vrpmon_premium{horizon=\"30d\"}").size() == 1);
      List<String> scraped =
          new ArrayList<>(
              get(api + "label/__name__/values")
                  .get("data")
                  .valueStream()
                  .map(JsonNode::asText)
                  .toList());
      // These may have no sample: parameters need not have a date, nothing is blocked, and no
      // receiver is configured.
      for (String declared :
          List.of(
              "vrpmon_parameters_age_seconds",
              "vrpmon_partition_blocked_seconds",
              "vrpmon_delivery_up")) {
        assertThat(get(api + "metadata").get("data").has(declared)).isTrue();
        scraped.add(declared);
      }

      assertThat(scraped).containsAll(namedMetrics());
      assertThat(query(api, "kafka_streams_processed_total > 0")).hasSize(1);
      for (String panel :
          JSON.readTree(deployed("grafana/dashboard.json")).findValuesAsText("expr")) {
        query(api, panel.replace("$__rate_interval", "1m"));
      }
    } finally {
      prometheus.destroyForcibly().waitFor();
    }
  }

  private static Process startPrometheus(int port) throws IOException {
    String settings =
        "{global: {scrape_interval: 2s}, scrape_configs: [{job_name: vrpmon, static_configs: [{targets: ['%s']}]}]}"
            .formatted(URI.create(service.web.url()).getAuthority());
    return Program.builder(
            Prerequisites.tool("prometheus"),
            "--config.file=" + Files.writeString(directory.resolve("prometheus.yaml"), settings),
            "--storage.tsdb.path=" + directory.resolve("tsdb"),
            "--web.listen-address=127.0.0.1:" + port)
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private static List<String> namedMetrics() throws IOException {
    String text = deployed("prometheus/rules.yaml") + deployed("grafana/dashboard.json");
    List<String> names =
        Pattern.compile("\\b(vrpmon|kafka|jvm|process)_\\w+")
            .matcher(text)
            .results()
            .map(MatchResult::group)
            .distinct()
            .toList();
    assertThat(names).hasSizeGreaterThan(20);
    return names;
  }

  private static String deployed(String file) throws IOException {
    return Files.readString(Prerequisites.root().resolve("deploy").resolve(file));
  }

  private static JsonNode query(String api, String expression) throws IOException {
    return get(api + "query?query=" + URLEncoder.encode(expression, UTF_8)).at("/data/result");
  }

  /** Throws unless the answer is a success. */
  private static JsonNode get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return JSON.readTree(in);
    }
  }

  private static List<String> example(Path interpreter, String file, Object... args)
      throws Exception {
    List<Object> command =
        new ArrayList<>(
            List.of(
                interpreter,
                file,
                service.access.bootstrapServers(),
                service.access.registryUrl()));
    command.addAll(List.of(args));
    command.add(service.prefix);
    return lines(Program.output(command.toArray()));
  }

  /** The examples' lines, with each figure spelt as Java spells it. */
  private static List<String> lines(String output) {
    return output
        .lines()
        .map(line -> line.split(" "))
        .map(words -> line(words[0], words[1], words[2], words[3]))
        .toList();
  }

  private static List<String> premia(Path file) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(file).stream().map(row -> List.of(row.split(","))).toList();
    List<String> header = rows.get(0);
    return rows.stream()
        .filter(row -> row.get(header.indexOf("horizon_days")).equals("30"))
        .map(
            row ->
                line(row.get(header.indexOf("date")), "SPX", MODEL, row.get(header.indexOf("vrp"))))
        .toList();
  }

  private static String line(String date, String symbol, String model, String premium) {
    return date + " " + symbol + " " + model + " " + Double.parseDouble(premium);
  }

  /** Debian's packages serve the system's Python, which need not be the first on the PATH. */
  private static Path pythonWithConfluentsClient() throws Exception {
    for (Path candidate : List.of(Prerequisites.tool("python3"), Path.of("/usr/bin/python3"))) {
      if (Files.isExecutable(candidate)
          && Program.builder(candidate, "-c", "import confluent_kafka.avro").start().waitFor()
              == 0) {
        return candidate;
      }
    }
    Prerequisites.require(false, "needs Python with confluent-kafka, avro and requests");
    throw new AssertionError();
  }
}
