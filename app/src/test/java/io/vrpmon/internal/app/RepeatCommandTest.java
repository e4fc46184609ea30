package io.vrpmon.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.model.core.Software;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class RepeatCommandTest {
  @TempDir Path folder;
  private Path daily;
  private Path results;

  @BeforeEach
  void simulate() {
    daily = folder.resolve("a=b.csv");
    results = folder.resolve("results");
    Cli.ok("simulate", "--days", 30, "--out", daily);
  }

  private Cli replay(Path out) {
    return Cli.run("replay", "--daily", daily, "--out", out, "--paths", 0, "--seed", 7);
  }

  private static Map<String, String> digests(Path root) throws Exception {
    Map<String, String> found = new TreeMap<>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        found.put(root.relativize(file).toString(), sha256(file));
      }
    }
    return found;
  }

  private static String sha256(Path file) throws Exception {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
  }

  private static JsonNode manifest(Path root) throws IOException {
    return new ObjectMapper().readTree(root.resolve("manifest.json").toFile());
  }

  @Test
  void aManifestNamesWhatWentInAndGivesItsFolderAgainBitForBit() throws Exception {
    Path vix =
        Files.write(
            folder.resolve("vix.csv"),
            Files.readAllLines(daily).stream()
                .map(row -> row.startsWith("date") ? "date,vix" : row.substring(0, 11) + 20)
                .toList());
    Cli.ok(
        "replay",
        "--daily",
        daily,
        "--implied",
        "60d=" + vix + "#vix",
        "--paths",
        256,
        "--from",
        "2000-01-20",
        "--to",
        "2000-01-24",
        "--out=" + results);
    Path copy = folder.resolve("copy");

    assertThat(Cli.ok("repeat", results, "--out", copy).out()).contains("bit for bit");
    assertThat(digests(copy))
        .isEqualTo(digests(results))
        .containsKeys("report.html", "manifest.json");
    JsonNode manifest = manifest(results);
    assertThat(manifest.get("inputs").findValuesAsText("sha256"))
        .containsExactly(sha256(daily), sha256(vix));
    assertThat(manifest.get("outputs")).hasSize(digests(results).size() - 1);
    assertThat(manifest.at("/markets/0/history_from").asText())
        .isEqualTo(Files.readAllLines(daily).get(1).substring(0, 10));
    assertThat(manifest.at("/markets/0/models/0/parameters").has("base_variance")).isTrue();
    assertThat(Files.readString(Prerequisites.root().resolve("pom.xml")))
        .containsPattern("vrpmon-parent</artifactId>\\s*<version>" + Software.VERSION + "<");
  }

  @Test
  void aBacktestOfTwoMarketsIsRepeatedAndKeepsAReplayOut() throws Exception {
    for (String symbol : List.of("A", "B")) {
      Cli.ok(
          "simulate",
          "--days",
          160,
          "--seed",
          (int) symbol.charAt(0),
          "--out",
          folder.resolve(symbol + ".csv"));
    }
    Cli.ok(
        "backtest",
        "--daily",
        folder.resolve("{symbol}.csv"),
        "--symbol",
        "A,B",
        "--test-after",
        100,
        "--no-densities",
        "--out",
        results);
    Map<String, String> written = digests(results);

    assertThat(manifest(results).get("inputs")).hasSize(2);
    assertThat(manifest(results).get("outputs")).hasSize(written.size() - 1);
    assertThat(Cli.ok("repeat", results).out()).contains("bit for bit");
    // A market's own folder has no manifest, like those of the first release.
    for (Path taken : List.of(results, results.resolve("A"))) {
      Cli refused = replay(taken);
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("holds the results of a backtest");
    }
    assertThat(digests(results)).isEqualTo(written);
  }

  @Test
  void aBacktestKeepsOutOfAReplaysFolder() {
    replay(results);

    Cli refused = Cli.run("backtest", "--daily", daily, "--test-after", 10, "--out", results);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("holds the results of a replay");
  }

  @Test
  void theUsersOwnFilesAreNeitherListedNorReplaced() throws Exception {
    Files.createDirectory(results);
    Path foreign = Files.writeString(results.resolve("manifest.json"), "{\"name\": \"my page\"}");
    Files.writeString(results.resolve("summary.csv"), "mine");

    assertThat(replay(results).exitCode()).isZero();
    assertThat(replay(results).exitCode()).isZero();
    assertThat(foreign).hasContent("{\"name\": \"my page\"}");
    assertThat(results.resolve("vrpmon-manifest.json"))
        .content()
        .contains("states.csv")
        .doesNotContain("summary.csv");
    assertThat(Cli.ok("repeat", results).err()).doesNotContain("wrote");
  }

  @Test
  void aChangedOutputSettingOrInputIsNamed() throws IOException {
    replay(results);
    Path manifest = results.resolve("manifest.json");
    Files.writeString(results.resolve("alerts.csv"), "none");
    Cli edited = Cli.run("repeat", results);
    Files.writeString(manifest, Files.readString(manifest).replace("\"7\"", "\"8\""));
    Cli reseeded = Cli.run("repeat", results);
    Files.write(daily, Files.readAllLines(daily).subList(0, 20));
    Cli shortened = Cli.run("repeat", results);

    assertThat(Stream.of(edited, reseeded, shortened).map(Cli::exitCode)).containsExactly(1, 1, 2);
    assertThat(edited.out()).hasLineCount(1).contains("alerts.csv has been changed");
    assertThat(reseeded.out()).contains("states.csv comes out differently");
    assertThat(shortened.err()).contains("a=b.csv: has changed");
    assertThat(Cli.run("repeat", folder).err()).contains("holds no manifest");
  }
}
