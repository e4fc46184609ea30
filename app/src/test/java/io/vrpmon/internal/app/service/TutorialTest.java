package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.Main;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.internal.testing.Programs;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/tutorial.md, command by command. Simulated files stand in for the downloads, and the
 * tests' shared sandbox for one on the usual ports.
 */
@Tag("integration")
class TutorialTest {
  private static final int SESSIONS = 40;

  @TempDir private Path folder;

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Prerequisites.root().resolve("docs/tutorial.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @Test
  void itLeadsFromTheDownloadsToTheLossLimitsAlert() throws Exception {
    Map<String, String> printed = new HashMap<>();
    Launched service = null;
    try (var site = new Installation(folder, SharedSandbox.access(), 1, blocks("yaml").get(0))) {
      for (String line : String.join("", blocks("sh")).lines().toList()) {
        String[] words = words(line);
        if (line.startsWith("curl ")) {
          download(words[2], folder.resolve(words[1]));
        } else if (words[0].equals("sandbox")) {
          assertThat(Main.commandLine(words).parseArgs(words).hasSubcommand()).isTrue();
        } else if (words[0].equals("run")) {
          service =
              new Launched(
                  folder,
                  Map.of("VRPMON_INSTANCE_STATE_DIRECTORY", folder.resolve("state").toString()),
                  (Object[]) words);
        } else {
          printed.merge(words[0], Cli.ok((Object[]) words).out(), String::concat);
        }
        if (line.contains("publish --prices")) {
          site.await(
              "the last close",
              () -> site.seen(Topic.PREMIA, Premium.class).size() == 4 * SESSIONS);
        } else if (line.contains("publish --swap")) {
          site.await(
              "the alert",
              () ->
                  site.seen(Topic.ALERTS, Alert.class).stream()
                      .anyMatch(one -> one.getRule().equals("loss-limit")));
        }
      }
    } finally {
      if (service != null) {
        service.close();
      }
    }

    assertThat(printed.get("today")).contains("Volatility is", "99% loss");
    assertThat(printed.get("tail").lines().reduce((earlier, later) -> later).orElseThrow())
        .contains("loss-limit", "critical", "book.var99 = ");
    assertThat(
            printed
                .get("explain")
                .lines()
                .filter(line -> line.startsWith("The premium is"))
                .toList())
        .hasSize(2)
        .satisfies(both -> assertThat(both.get(1)).isEqualTo(both.get(0)));
  }

  /** A command's arguments as the shell makes them, with the folder before each file's name. */
  private String[] words(String line) throws IOException {
    String script =
        "cd \"$1\"; vrpmon() { printf '%s\\n' \"$@\"; }; curl() { vrpmon \"$@\"; }; " + line;
    return Programs.run(List.of("bash", "-c", script, "bash", folder.toString()))
        .lines()
        .map(
            word ->
                word.replaceFirst(
                    "\\w+\\.(csv|yaml)$", Matcher.quoteReplacement(folder + "/") + "$0"))
        .toArray(String[]::new);
  }

  /** FRED names the column for its series, and leaves the cell of a holiday empty. */
  private static void download(String address, Path file) throws IOException {
    String series = address.replaceFirst(".*id=(\\w+).*", "$1");
    List<String> rows =
        Cli.ok("simulate", "--from=2021-01-04", "--days", SESSIONS).out().lines().toList();
    List<String> header = List.of(rows.get(0).split(",", -1));
    Map<String, String> cells = new TreeMap<>(Map.of("2021-01-18", ""));
    double close = 3700;
    for (String row : rows.subList(1, rows.size())) {
      String[] values = row.split(",", -1);
      close *= Math.exp(Double.parseDouble(values[header.indexOf("return")]));
      double vix = Double.parseDouble(values[header.indexOf("iv_30d")]);
      cells.put(
          values[0], String.format(Locale.ROOT, "%.2f", series.equals("SP500") ? close : vix));
    }
    Stream<String> lines =
        cells.entrySet().stream().map(day -> day.getKey() + "," + day.getValue());
    Files.write(file, Stream.concat(Stream.of("observation_date," + series), lines).toList());
  }
}
