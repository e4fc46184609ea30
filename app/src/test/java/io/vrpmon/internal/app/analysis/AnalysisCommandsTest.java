package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.Main;
import io.vrpmon.internal.testing.ReferenceValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnalysisCommandsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> RATES =
      List.of(
          "swap_rate",
          "log_contract_rate",
          "expected_variance",
          "vrp",
          "vrp_diffusion",
          "vrp_jump");

  @TempDir Path folder;

  static Stream<String> commands() {
    return Main.commandLine().getSubcommands().keySet().stream();
  }

  static Stream<ReferenceValues.Case> priced() {
    return ReferenceValues.cases("").stream().filter(one -> !one.json().get("state").isEmpty());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandsHelpHasAnExample(String command) {
    assertThat(Cli.ok(command, "--help").out()).contains("Example", "  vrpmon " + command);
  }

  @ParameterizedTest
  @MethodSource("priced")
  void priceGivesTheReferenceValues(ReferenceValues.Case reference) throws IOException {
    JsonNode json = reference.json();
    JsonNode parameters =
        json.get("parameters").has("annual")
            ? json.at("/parameters/annual")
            : json.get("parameters");
    Path file =
        Files.writeString(
            folder.resolve("set.json"),
            JSON.writeValueAsString(Map.of("model", json.get("model"), "parameters", parameters)));
    JsonNode inputs = json.get("inputs");
    if (inputs.has("strikes")) {
      JsonNode calls =
          price(
                  "--params",
                  file,
                  "--state",
                  "V=" + json.at("/state/V/1"),
                  "--spot",
                  inputs.get("spot"),
                  "--rate",
                  inputs.get("rate"),
                  "--dividend",
                  inputs.get("dividend_yield"),
                  "--days",
                  inputs.at("/days/1"),
                  "--strikes",
                  joined(inputs.get("strikes")))
              .get("call");
      IntStream.range(0, inputs.get("strikes").size())
          .forEach(i -> reference.check("call/1/1/" + i, calls.get(i).asDouble()));
      return;
    }
    String state =
        json.get("state")
            .propertyStream()
            .map(entry -> entry.getKey() + "=" + entry.getValue().asText())
            .collect(Collectors.joining(","));
    if (inputs.has("trading_days")) {
      JsonNode priced =
          price(
              "--params",
              file,
              "--state",
              state,
              "--months",
              inputs.get("trading_days").asDouble() / 21);
      reference.check("MF_average", priced.at("/swap_rate/0").asDouble());
      reference.check("crp", priced.at("/vrp/0").asDouble());
      return;
    }
    JsonNode priced =
        price("--params", file, "--state", state, "--months", joined(inputs.get("months")));
    for (String rate : RATES) {
      String key = rate.equals("expected_variance") ? "expected_variance_P" : rate;
      IntStream.range(0, json.get("expected").path(key).size())
          .forEach(i -> reference.check(key + "/" + i, priced.get(rate).get(i).asDouble()));
    }
  }

  private static JsonNode price(Object... args) throws IOException {
    return JSON.readTree(
        Cli.ok(Stream.concat(Stream.of("price"), Stream.of(args)).toArray()).out());
  }

  private static String joined(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).collect(Collectors.joining(","));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      price --model heston                          | unknown model 'heston'
      price --model fulop-li --state V=-1           | the variance must be zero or more
      price --model fulop-li --state alpha=1        | this model has V, lambda
      price --model fulop-li --strikes 100          | does not price options
      price --months 0                              | --months must be positive
      price --params absent.json                    | absent.json: no such file
      simulate --days 0                             | --days must be from 1
      likelihood --model desk --model fulop-li      | takes one model
      replay --out unused --interval soon           | 'soon' is not a duration
      replay --out unused --model desk:exact        | desk has no filter 'exact'
      """)
  void badUsageGetsOneMessageAndExitCodeTwo(String line, String cause) {
    Cli result = Cli.run((Object[]) line.split(" ", -1));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(cause).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"desk", "fulop-li", "amengual-ii", "martin-forbes-grose"})
  void replayRecoversTheVarianceOfASimulatedFile(String model) throws IOException {
    Path sample = folder.resolve("sample.csv");
    Cli.ok("simulate", "--model", model, "--days", 250, "--out", sample);
    Cli.ok("replay", "--daily", sample, "--model", model, "--paths", 0, "--out", folder);
    assertThat(
            Csv.read(folder.resolve("states.csv"))
                .correlation("variance", Csv.read(sample).numbers("true_variance")))
        .isGreaterThan(0.85);
  }

  @Test
  void aLongSimulatedHistoryReadsBack() {
    Path sample = folder.resolve("sample.csv");
    Cli.ok("simulate", "--days", 4000, "--seed", 2, "--out", sample);
    assertThat(Cli.ok("measure", "--daily", sample).out()).hasLineCount(4001);
  }

  @Test
  void aWindowHasTheSameFiguresAsTheWholeReplay() throws IOException {
    Path sample = folder.resolve("sample.csv");
    Cli.ok("simulate", "--days", 60, "--out", sample);
    assertThat(
            Cli.ok("replay", "--daily", sample, "--paths", 256, "--out", folder.resolve("all"))
                .err())
        .contains("have hindsight");
    Cli.ok(
        "replay",
        "--daily",
        sample,
        "--paths",
        256,
        "--from",
        "2000-03-15",
        "--to",
        "2000-03-15",
        "--out",
        folder.resolve("day"));
    for (String file :
        List.of("states.csv", "premia.csv", "densities.csv", "outcomes.csv", "risk-aversion.csv")) {
      assertThat(Files.readAllLines(folder.resolve("day").resolve(file)))
          .hasSizeGreaterThan(1)
          .isEqualTo(
              Files.readAllLines(folder.resolve("all").resolve(file)).stream()
                  .filter(line -> line.matches("(date|2000-03-15),.*"))
                  .toList());
    }
  }

  @Test
  void filesFollowTheConfiguredMarketAndAReturnAcrossAMissingRowIsStale() throws IOException {
    Path config = Files.writeString(folder.resolve("vrpmon.yaml"), "defaults: {market: XEUR}");
    Path daily =
        Files.writeString(
            folder.resolve("dax.csv"),
            "date,close,iv_30d\n2021-03-01,100,40\n2021-03-02,101,40\n2021-03-04,99,40\n");
    Cli.ok("replay", "--daily", daily, "--config", config, "--horizons", 30, "--out", folder);
    assertThat(Csv.read(folder.resolve("premia.csv")).numbers("log_contract"))
        .containsExactly(new double[] {0.16, 0.16, 0.16}, within(0.005));
    assertThat(Csv.read(folder.resolve("states.csv")).texts("stale"))
        .containsExactly("", "", "return");
  }

  @Test
  void aModelWhoseInputsAreMissingIsRefusedBeforeAnythingIsWritten() throws IOException {
    Path closes =
        Files.writeString(
            folder.resolve("closes.csv"), "date,close\n2020-01-02,100\n2020-01-03,101\n");
    Cli result = Cli.run("replay", "--daily", closes, "--out", folder.resolve("out"));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("desk needs implied variance");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
