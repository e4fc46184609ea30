package io.vrpmon.internal.app.today;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("integration")
class ExplainCommandTest {
  private static final int ROW = 35;

  @TempDir static Path folder;
  private static Path market;
  private static String date;

  @BeforeAll
  static void simulate() throws IOException {
    market = folder.resolve("sim.csv");
    Cli.ok("simulate", "--days=40", "--out", market);
    date = Files.readAllLines(market).get(ROW).substring(0, 10);
  }

  private static Cli run(Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("explain", "--paths=256", "--daily", market), Stream.of(more))
            .toArray());
  }

  private static JsonNode json(Cli run) throws IOException {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  /** A column of a replay's table. */
  private static List<String> column(Path file, String name) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<String> header = List.of(lines.get(0).split(",", -1));
    return lines.stream().skip(1).map(line -> line.split(",", -1)[header.indexOf(name)]).toList();
  }

  @Test
  void theSharesAddUpToTheMoveInAReplayWhoseLineLeadsToThem() throws IOException {
    Path out = folder.resolve("replay");
    Cli.ok("replay", "--daily", market, "--paths=0", "--horizons=30", "--out", out);

    JsonNode why = json(run("--date", date, "--json"));

    for (String figure : List.of("vrp", "variance", "intensity")) {
      List<String> values =
          column(out.resolve(figure.equals("vrp") ? "premia.csv" : "states.csv"), figure);
      double change =
          Double.parseDouble(values.get(ROW - 1)) - Double.parseDouble(values.get(ROW - 2));
      JsonNode shares = why.get(figure).get("by_input");
      assertThat(why.get(figure).get("change").asDouble()).isEqualTo(change);
      assertThat(shares.valueStream().mapToDouble(JsonNode::asDouble).sum())
          .isCloseTo(change, within(1e-12));
      assertThat(shares.fieldNames())
          .toIterable()
          .contains("time", "return", "realized", "implied");
    }
    assertThat(
            json(
                run(
                    "--line",
                    column(out.resolve("premia.csv"), "journal_line").get(ROW - 1),
                    "--json")))
        .isEqualTo(why);
    assertThat(why.at("/inputs/realized/origin/0/line").asInt()).isEqualTo(ROW + 1);
    assertThat(why.at("/inputs/realized/origin/0/column").asText()).isEqualTo("rv");
    assertThat(why.at("/state_before/variance")).isEqualTo(why.at("/variance/before"));
    assertThat(why.at("/models/0/parameters").has("base_variance")).isTrue();
    assertThat(why.get("rules").findValuesAsText("rule")).contains("intensity-spike", "jump");
  }

  @Test
  void theTextSpeaksATradersUnits() {
    String text =
        run(
                "--figure=return.var99,premium:91,return.var99:3",
                "--swap=vega=-100000,strike=19,days=30",
                "--rule=name=any,figure=percentile,above=0")
            .out();

    assertThat(text)
        .containsPattern(
            "The premium is \\d+\\.\\d\\d points (richer|cheaper) than at the close of")
        .containsPattern("any +firing +percentile = ")
        .contains(
            "Implied volatility",
            "premium:91",
            "return.var99, % of value",
            "book.mark",
            "sim.csv, line 41, rv")
        .contains("Warning: return.var99:3 is not published")
        .doesNotContain("\n  vrp ", "NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--date=2000-01-08 | no figures on 2000-01-08; the last before are of 2000-01-07",
        "--date=1990-01-02 | no figures on 1990-01-02",
        "--date=2030-01-02 | the last before are of",
        "--date=2000-01-07T10:00 | by that time",
        "--date=soon | --date: write 'soon' like",
        "--line=40 | the journal has the lines 0 to 39",
        "--figure=nothing | unknown figure 'nothing'",
        "--figure=intensity:5 | intensity has no horizon",
        "--figure=vrp:0 | horizon",
        "--restated | needs --journal",
        "--journal | takes no input files",
        "--model=desk,desk:practical | a pool needs"
      })
  void aQuestionWithNoAnswerIsRefused(String option, String message) {
    Cli refused = run(option);

    assertThat(refused.exitCode()).as(refused.err()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
  }
}
