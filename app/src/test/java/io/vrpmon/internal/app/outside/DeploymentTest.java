package io.vrpmon.internal.app.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.config.Configuration;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be checked of {@code deploy} without a container engine. */
@Tag("integration")
class DeploymentTest {
  private static final Path DEPLOY = Prerequisites.root().resolve("deploy");

  @ParameterizedTest
  @ValueSource(strings = {"vrpmon.yaml", "kubernetes/vrpmon.yaml"})
  void aConfigurationLoadsOnlyWithAToken(String name) {
    Path file = DEPLOY.resolve(name);

    assertThat(
            Configuration.load(file, Map.of("VRPMON_HTTP_TOKEN", "0123456789abcdef")).http().port())
        .isEqualTo(8080);
    assertThatThrownBy(() -> Configuration.load(file, Map.of()))
        .hasMessageContaining("needs a token");
  }

  @ParameterizedTest
  @CsvSource({
    "compose.yaml, command, 2",
    "kubernetes/service.yaml, args, 1",
    "kubernetes/calibrator.yaml, args, 1"
  })
  void everyContainersCommandLineIsOneThatExists(String file, String key, int count)
      throws IOException {
    List<JsonNode> commands = new ArrayList<>();
    try (var documents =
        new YAMLMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(DEPLOY.resolve(file).toFile())) {
      documents.forEachRemaining(document -> commands.addAll(document.findValues(key)));
    }

    assertThat(commands).hasSize(count);
    for (JsonNode command : commands) {
      String usage = Cli.ok(command.get(0).asText(), "--help").out();
      command
          .valueStream()
          .map(JsonNode::asText)
          .filter(word -> word.startsWith("--"))
          .forEach(option -> assertThat(usage).containsPattern(option + "\\b"));
    }
  }

  @Test
  void composeAcceptsItsFileAndEveryMountedFileExists() throws Exception {
    Path compose = Prerequisites.tool("docker-compose");

    JsonNode services =
        new YAMLMapper()
            .readTree(
                Program.output(
                    "env",
                    "VRPMON_HTTP_TOKEN=0123456789abcdef",
                    compose,
                    "-f",
                    DEPLOY.resolve("compose.yaml"),
                    "config"))
            .get("services");

    assertThat(services.findValuesAsText("host_ip")).isNotEmpty().containsOnly("127.0.0.1");
    assertThat(services.findParents("type"))
        .filteredOn(mount -> mount.get("type").asText().equals("bind"))
        .isNotEmpty()
        .allSatisfy(mount -> assertThat(Path.of(mount.get("source").asText())).exists());
  }

  @Test
  void kustomizeGivesEveryPodTheImageAndTheGeneratedConfiguration() throws Exception {
    String rendered =
        Program.output(Prerequisites.tool("kubectl"), "kustomize", DEPLOY.resolve("kubernetes"));

    var all = new YAMLMapper().createArrayNode();
    try (var documents =
        new YAMLMapper().readerFor(JsonNode.class).<JsonNode>readValues(rendered)) {
      documents.forEachRemaining(all::add);
    }
    assertThat(all.findValuesAsText("image")).hasSize(2).containsOnly("vrpmon:0.2.0");
    // Kustomize adds a hash of the contents to the name, so that a change restarts the pods.
    assertThat(all.findValues("configMap"))
        .hasSize(2)
        .allSatisfy(map -> assertThat(map.get("name").asText()).matches("vrpmon-\\w{10}"));
  }

  @ParameterizedTest
  @CsvSource({"critical, 'pager,chat'", "warning, chat", "info, mail"})
  void theSampleRoutingIsValidAndSendsEachSeverityItsWay(String severity, String receivers)
      throws Exception {
    Path amtool = Prerequisites.tool("amtool");
    Path file = DEPLOY.resolve("alertmanager/alertmanager.yaml");

    assertThat(Program.output(amtool, "check-config", file)).contains("SUCCESS");
    assertThat(
            Program.output(
                    amtool,
                    "config",
                    "routes",
                    "test",
                    "--config.file=" + file,
                    "severity=" + severity)
                .strip())
        .isEqualTo(receivers);
  }

  @Test
  void theAlertRulesPassTheirTests() throws Exception {
    Path promtool = Prerequisites.tool("promtool");

    assertThat(
            Program.output(
                promtool,
                "check",
                "config",
                "--syntax-only",
                DEPLOY.resolve("prometheus/prometheus.yaml")))
        .contains("SUCCESS");
    assertThat(
            Program.output(promtool, "test", "rules", DEPLOY.resolve("prometheus/rules-test.yaml")))
        .contains("SUCCESS");
  }
}
