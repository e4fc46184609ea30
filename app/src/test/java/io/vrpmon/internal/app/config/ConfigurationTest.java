package io.vrpmon.internal.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Replication;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
  private static final String FILE_PROVIDER =
      """
      kafka:
        config.providers: file
        config.providers.file.class: org.apache.kafka.common.config.provider.FileConfigProvider
      """;

  @TempDir private Path folder;

  @Test
  void theManualsExampleIsValid() throws IOException {
    String page = Files.readString(Prerequisites.root().resolve("docs/configuration.md"));
    String example = page.split("```yaml\n", -1)[1].split("```", -1)[0];

    assertThat(load(example, Map.of()).service().symbols().byName())
        .containsOnlyKeys("SPX", "N225", "KOSPI");
  }

  @Test
  void aSymbolsKeysReplaceTheDefaultsAndAlertRulesMergeOneByOne() throws IOException {
    Symbols symbols =
        load(
                """
                markets:
                  XNYS: {closures: [2030-01-02], early-closes: {2030-01-03: "13:00"}}
                  Tokyo: {zone: Asia/Tokyo, open: 09:00, close: 15:30, days: [mon, tue]}
                defaults: {interval: 1m, models: [fulop-li], alerts: {jump: off, surprise: {fire: 9}}}
                symbols:
                  NO:
                  0700: {market: tokyo, interval: 0, models: [{model: Dufays-SV, particles: 99}], alerts: {jump: {fire: 0.4}}}
                """,
                Map.of())
            .service()
            .symbols();

    SymbolSettings plain = symbols.of("NO").orElseThrow();
    SymbolSettings own = symbols.of("0700").orElseThrow();
    assertThat(symbols.of("SPX")).isEmpty();
    assertThat(plain.sequencing().interval()).hasMinutes(1);
    assertThat(plain.sequencing().calendar().session(LocalDate.of(2030, 1, 2))).isEmpty();
    assertThat(plain.sequencing().calendar().closingTime(LocalDate.of(2030, 1, 3)))
        .isEqualTo("2030-01-03T18:00:00Z");
    assertThat(plain.monitor().alerts().named("jump")).isEmpty();
    assertThat(own.sequencing().interval()).isZero();
    assertThat(own.sequencing().calendar().closingTime(LocalDate.of(2030, 1, 7)))
        .isEqualTo("2030-01-07T06:30:00Z");
    assertThat(own.monitor().runs())
        .extracting(ModelRun::label, run -> run.filter().particles())
        .containsExactly(tuple("dufays-sv", 99));
    assertThat(own.monitor().alerts().all())
        .extracting(AlertRule::name, AlertRule::levels)
        .contains(
            tuple("jump", new AlertRule.Levels(true, 0.4, 0.4)),
            tuple("surprise", new AlertRule.Levels(true, 9, 4)));
  }

  @Test
  void theEnvironmentWinsAndNoSecretShowsInTheResult() throws IOException {
    Configuration configuration =
        load(
            "kafka: {bootstrap.servers: [a:1, b:2], ssl.key.password: hunter2}\ntopics: {partitions: 2}",
            Map.of(
                "VRPMON_TOPICS_PARTITIONS",
                "9",
                "VRPMON_REGISTRY_BASIC_AUTH_USER_INFO",
                "me:hunter2",
                "VRPMON_HTTP_TOKEN",
                "hunter2-hunter2-hunter2",
                "VRPMON_DEFAULTS_INPUTS",
                "ticks, implied",
                "VRPMON_DATA",
                "not a setting"));

    ServiceSettings service = configuration.service();
    assertThat(service.topics().partitions()).isEqualTo(9);
    assertThat(service.streamsProperties(Replication.BROKERS_OWN))
        .containsEntry("bootstrap.servers", "a:1,b:2")
        .containsEntry("ssl.key.password", "hunter2");
    assertThat(service.cluster().registry()).containsEntry("basic.auth.user.info", "me:hunter2");
    assertThat(service.symbols().of("ANY").orElseThrow().inputs())
        .containsOnly(Topic.TICKS, Topic.IMPLIED);
    assertThat(configuration.toString()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileSavedOnWindowsReadsLikeAnyOther(String encoding) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("vrpmon.yaml"),
            "\ufeffsymbols:\r\n  - ÖMX\r\n",
            Charset.forName(encoding));

    assertThat(Configuration.load(file, Map.of()).service().symbols().byName())
        .containsOnlyKeys("ÖMX");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("symbls: {}", ":1: symbls: unknown key"),
        Arguments.of(
            "symbols:\n  SPX:\n    intervall: 5m", ":3: symbols.SPX.intervall: unknown key"),
        Arguments.of("symbols:\n  SPX:\n  SPX:", ":3: symbols.SPX: is given twice"),
        Arguments.of("defaults:\n  interval: 5", ":2: defaults.interval: must be a duration"),
        Arguments.of(
            "defaults:\n  inputs: [tick]", ":2: defaults.inputs: must be one of rates, ticks"),
        Arguments.of(
            "defaults:\n  models:\n    - heston", ":3: defaults.models: unknown model 'heston'"),
        Arguments.of(
            "defaults:\n  models:\n    - {model: desk, particles: 2000000}",
            ":3: defaults.models.particles: must be a whole number"),
        Arguments.of("defaults:\n  models:\n    - params: missing.json", "missing.json"),
        Arguments.of(
            "symbols:\n  SPX: {inputs: [closes], models: [chen-poon]}",
            ":2: symbols.SPX: chen-poon needs implied cumulants"),
        Arguments.of("defaults:\n  market: XKRX", ":2: defaults.market: "),
        Arguments.of(
            "markets:\n  XLON: {zone: Europe/London}", ":2: markets.XLON.open: is missing"),
        Arguments.of(
            "defaults:\n  alerts: {jumps: off}", ":2: defaults.alerts.jumps: unknown alert rule"),
        Arguments.of("kafka:\n  bootstrap.server: a:1", ":2: kafka.bootstrap.server: unknown key"),
        Arguments.of("kafka:\n  linger.ms: soon", ":2: kafka.linger.ms: Invalid value soon"),
        Arguments.of(
            "kafka:\n  consumer.isolation.level: read_uncommitted",
            ":2: kafka.consumer.isolation.level: is set by the service"),
        Arguments.of(
            "registry:\n  schema.registry.url: me:hunter2@host",
            "registry: schema.registry.url must"),
        Arguments.of(
            "registry:\n  schema.registry.url: https://me:hunter2/x@127.0.0.1",
            "give it in basic.auth.user.info"),
        Arguments.of(
            "http:\n  host: 0.0.0.0", "http: HTTP on 0.0.0.0 can be reached from other machines"),
        Arguments.of(
            "kafka:\n  group.protocol: streams", ":2: kafka.group.protocol: must be classic"),
        Arguments.of(
            "kafka:\n  heartbeat.interval.ms: 20000",
            "less than session.timeout.ms, which is 15000"),
        Arguments.of("kafka:\n  default.api.timeout.ms: 5000", "at least request.timeout.ms"),
        Arguments.of(
            "kafka:\n  delivery.timeout.ms: 5000", "at least linger.ms + request.timeout.ms"),
        Arguments.of("kafka:\n  commit.interval.ms: 60000", "commit interval"),
        Arguments.of("kafka:\n  producer.retries: 0", "retries"),
        Arguments.of("kafka:\n  max.in.flight.requests.per.connection: 9", "max.in.flight"),
        Arguments.of(
            "kafka:\n  sasl.oauthbearer.token.endpoint.url: http://127.0.0.1/token",
            "in JAVA_OPTS too"),
        Arguments.of(
            "kafka:\n  ssl.key.password: ${file:a:b}",
            ":2: kafka.ssl.key.password: uses the provider 'file'"),
        Arguments.of("kafka:\n  config.providers: file", "needs config.providers.file.class"),
        Arguments.of(
            FILE_PROVIDER + "  ssl.key.password: ${file:no-such-file:b}",
            ":4: kafka.ssl.key.password: cannot fill in"),
        Arguments.of(
            "registry:\n  bearer.auth.credentials.source: OAUTHBEARER",
            "needs bearer.auth.issuer.endpoint.url"),
        Arguments.of("topics:\n  prefix: a b", ":2: topics.prefix: a topic prefix"),
        Arguments.of("http:\n  token: \"hunter2\n", "not valid YAML"),
        Arguments.of("http:\n  token: *hunter2", ":2: not valid YAML"),
        Arguments.of("symbols: &a\n  SPX: *a", "nested too deeply"),
        Arguments.of("defaults: {alerts: {jump: {fire: 90}}}", "jump.fire: is a probability"),
        Arguments.of("just words", ":1: must be a section"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultIsOneMessageWithItsPlaceAndNoSecret(String yaml, String words) throws IOException {
    Path file = Files.writeString(folder.resolve("vrpmon.yaml"), yaml);

    Cli result = Cli.run("run", "--check", "--config", file);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err())
        .hasLineCount(1)
        .startsWith("vrpmon: " + file)
        .contains(words)
        .doesNotContain("hunter2");
  }

  @Test
  void aProviderFillsInValuesForKafkaAndTheRegistry() throws IOException {
    Path secrets = Files.writeString(folder.resolve("secrets"), "word=hu$1nter2\nlinger=7\n");
    String yaml =
        FILE_PROVIDER
            + """
              ssl.key.password: ${file:PATH:word}
              ssl.keystore.password: ${not:a-provider}
              linger.ms: ${file:PATH:linger}
            registry:
              basic.auth.user.info: me:${file:PATH:word}
            """
                .replace("PATH", secrets.toString());

    Cluster cluster = load(yaml, Map.of()).service().cluster();

    assertThat(cluster.kafka())
        .containsEntry("ssl.key.password", "hu$1nter2")
        .containsEntry("ssl.keystore.password", "${not:a-provider}")
        .containsEntry("linger.ms", "7");
    assertThat(cluster.registry()).containsEntry("basic.auth.user.info", "me:hu$1nter2");
    assertThatThrownBy(() -> load(yaml.replace(":linger}", ":absent}"), Map.of()))
        .hasMessageContaining(":6: kafka.linger.ms: the provider has no value");
  }

  @Test
  void aMarketMayHaveABreakOrComeFromAFileBesideTheConfiguration() throws IOException {
    Files.writeString(
        folder.resolve("own.calendar"), "\ufeffextends CMES\r\nclosed 2030-01-02\r\n");
    String yaml =
        """
        markets: {shanghai: {zone: Asia/Shanghai, open: 9:30, break: [11:30, 13:00], close: 15:00}}
        symbols: {CSI: {market: shanghai}, ES: {market: own.calendar}}
        """;

    Symbols symbols = load(yaml, Map.of()).service().symbols();

    LocalDate date = LocalDate.of(2030, 1, 2);
    var shanghai = symbols.of("CSI").orElseThrow().sequencing().calendar();
    var future = symbols.of("ES").orElseThrow().sequencing();
    assertThat(shanghai.session(date).orElseThrow().breakEnd()).isEqualTo("2030-01-02T05:00:00Z");
    assertThat(future.calendar().session(date)).isEmpty();
    assertThat(future.overnightShare()).isZero();
  }

  @Test
  void anHourNeedsNoLeadingZero() throws IOException {
    var symbols =
        load(
                "markets: {hk: {zone: Asia/Hong_Kong, open: 9:30, close: 16:00}}\ndefaults: {market: hk}",
                Map.of())
            .service()
            .symbols();

    assertThat(
            symbols
                .of("HSI")
                .orElseThrow()
                .sequencing()
                .calendar()
                .session(LocalDate.of(2024, 1, 3))
                .orElseThrow()
                .open())
        .isEqualTo("2024-01-03T01:30:00Z");
  }

  @Test
  void anUnknownVariableOfAKnownSectionIsRefusedByName() {
    assertThatThrownBy(() -> Configuration.load(null, Map.of("VRPMON_HTTP_PROT", "80")))
        .hasMessageStartingWith("VRPMON_HTTP_PROT: http.prot: unknown key");
  }

  @Test
  void aBrokenLoginIsReportedWithoutItsText() throws IOException {
    Cluster cluster =
        load(
                "kafka: {security.protocol: SASL_PLAINTEXT, sasl.mechanism: PLAIN, sasl.jaas.config: 'Module required hunter2;'}",
                Map.of())
            .service()
            .cluster();

    assertThatThrownBy(cluster::admin)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("sasl.jaas.config")
        .hasMessageNotContaining("hunter2");
  }

  private Configuration load(String yaml, Map<String, String> environment) throws IOException {
    return Configuration.load(Files.writeString(folder.resolve("vrpmon.yaml"), yaml), environment);
  }
}
