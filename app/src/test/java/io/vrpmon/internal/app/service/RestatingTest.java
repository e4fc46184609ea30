package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An operator corrects and back-fills a running service with the commands. */
class RestatingTest {
  private static final int DAYS = 80;
  private static final int FIRST_LIVE = 40;
  private static final int SPOILT = 60;
  private static final String YAML =
      "defaults: {inputs: [closes, implied, realized], forecast-paths: 256}";

  @TempDir private Path folder;
  private List<String> header = List.of();
  private List<String> rows = List.of();

  @Test
  @Tag("integration")
  void afterACorrectionAndABackFillWithAKillInItTheFiguresAreThoseOfTheCleanFile()
      throws Exception {
    Path clean = simulate();
    try (var site = new Installation(folder, SharedSandbox.access(), 2, YAML)) {
      Path config = site.file;
      try (var first = Launched.service(config, folder)) {
        Cli.ok("publish", "--daily", spoilt(), "--config", config);
        awaitState(site, 69);

        Cli corrected =
            Cli.ok(
                "correct",
                "--symbol",
                "SPX",
                "--date",
                date(SPOILT),
                "--close",
                cell(SPOILT, "close"),
                "--rv",
                cell(SPOILT, "rv"),
                "--implied",
                "30d=" + cell(SPOILT, "iv_30d"),
                "--reason",
                "bad prints",
                "--config",
                config);
        assertThat(corrected.out())
            .contains("revision 1", date(SPOILT) + " iv_30d: ", date(SPOILT + 1) + " return: ");

        Cli known = Cli.ok("publish", "--daily", part("known", 50, 72), "--config", config);
        assertThat(known.out()).contains("already has the 20 sessions", "2 to closes");
        awaitState(site, 71);

        Path old = part("old", 0, FIRST_LIVE);
        Cli refused = Cli.run("publish", "--daily", old, "--config", config);
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.out()).doesNotContain("Published");
        assertThat(refused.err()).contains("41 sessions", "--restate", "Nothing was sent");

        // The command returns once the journal has the correction, and the filters have just begun.
        assertThat(
                Cli.ok(
                        "publish",
                        "--daily",
                        old,
                        "--restate",
                        "--reason",
                        "back-fill",
                        "--config",
                        config)
                    .out())
            .contains("40 added and 1 corrected", "revision 2");
        first.kill();
      }
      try (var second = Launched.service(config, folder)) {
        Cli.ok("publish", "--daily", clean, "--restate", "--reason", "again", "--config", config);
        awaitState(site, DAYS - 1);
        site.expect(
            "SPX",
            OutputRecords.of(
                "SPX", site.symbol("SPX").monitor(), JournalReader.read(site.cluster, "SPX")));
        second.stop();
      }

      Path expected = replay("clean", "--daily", clean, "--config", config);
      Path asKnown = replay("known", "--journal", "--restated", "--config", config);
      Path asPublished = replay("published", "--journal", "--config", config);
      for (String name : List.of("states.csv", "premia.csv", "densities.csv", "outcomes.csv")) {
        assertThat(asKnown.resolve(name)).hasSameTextualContentAs(expected.resolve(name));
        assertThat(since(72, asPublished.resolve(name), "2"))
            .isNotEmpty()
            .isEqualTo(since(72, expected.resolve(name), "0"));
      }
      assertThat(site.seen(Topic.PREMIA, Premium.class).stream().map(Premium::getVrp))
          .containsExactlyElementsOf(column(asPublished.resolve("premia.csv"), "vrp"));
      assertThat(
              site.seen(Topic.RESTATEMENTS, Restatement.class).stream()
                  .filter(past -> past.getRevision() == 2)
                  .map(past -> past.getState().getVariance()))
          .containsExactlyElementsOf(
              column(expected.resolve("states.csv"), "variance").subList(0, 72));
      assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
      checkExplanations(site, expected);
      assertThat(Cli.ok("repeat", asPublished).out()).contains("bit for bit");
    }
  }

  @Test
  @Tag("integration")
  void eventsAndAdjustmentsReachTheServiceAndItsPastAsTheyReachAReplay() throws Exception {
    Path clean = simulate();
    Path events =
        Files.write(
            folder.resolve("events.csv"),
            List.of("date,kind", date(20) + ",earnings", date(70) + ",earnings"));
    Path dividends =
        Files.write(
            folder.resolve("dividends.csv"),
            List.of("date,dividend", date(30) + ",40", date(60) + ",50"));
    try (var site = new Installation(folder, SharedSandbox.access(), 2, YAML);
        var service = Launched.service(site.file, folder)) {
      Path past = part("past", 0, FIRST_LIVE);
      Cli.ok("publish", "--daily", past, "--config", site.file);
      awaitState(site, FIRST_LIVE - 1);

      assertThat(Cli.ok("publish", "--events", events, "--config", site.file).out())
          .contains("1 to events");
      Object[] notices = {"--events", events, "--adjustments", dividends, "--config", site.file};
      Cli.ok(joined(notices, "publish", "--daily", past, "--restate", "--reason", "events"));
      Cli.ok(joined(notices, "publish", "--daily", clean));
      awaitState(site, DAYS - 1);
      service.stop();

      Path expected = replay("files", joined(notices, "--daily", clean));
      Path asKnown = replay("known", "--journal", "--restated", "--config", site.file);
      for (String name : List.of("states.csv", "premia.csv", "densities.csv")) {
        assertThat(asKnown.resolve(name)).hasSameTextualContentAs(expected.resolve(name));
      }
      assertThat(site.seen(Topic.STATES, State.class).get(DAYS - 1).getVariance())
          .isEqualTo(column(expected.resolve("states.csv"), "variance").get(DAYS - 1));
      assertThat(site.seen(Topic.REJECTS, Reject.class)).isEmpty();
    }
  }

  private static Object[] joined(Object[] last, Object... first) {
    return Stream.concat(Stream.of(first), Stream.of(last)).toArray();
  }

  /** A published figure is found by its line, and a corrected one names who corrected it. */
  private void checkExplanations(Installation site, Path clean) throws IOException {
    Premium spoilt =
        site.seen(Topic.PREMIA, Premium.class).stream()
            .filter(one -> one.getDate().equals(date(SPOILT)) && one.getHorizonDays() == 30)
            .findFirst()
            .orElseThrow();
    var json = new ObjectMapper();
    JsonNode then =
        json.readTree(
            Cli.ok(
                    "explain",
                    "--journal",
                    "--config",
                    site.file,
                    "--json",
                    "--line",
                    spoilt.getJournalLine())
                .out());
    JsonNode now =
        json.readTree(
            Cli.ok(
                    "explain",
                    "--journal",
                    "--config",
                    site.file,
                    "--json",
                    "--restated",
                    "--date",
                    date(SPOILT))
                .out());

    assertThat(then.at("/vrp/after").asDouble()).isEqualTo(spoilt.getVrp());
    assertThat(then.at("/journal/topic").asText()).isEqualTo(site.cluster.name(Topic.JOURNAL));
    assertThat(then.get("warnings").toString()).contains("--restated");
    assertThat(now.at("/variance/after").asDouble())
        .isEqualTo(column(clean.resolve("states.csv"), "variance").get(SPOILT));
    assertThat(now.at("/inputs/implied/origin/1/reason").asText()).isEqualTo("bad prints");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--close 5000 | --reason TEXT",
        "--reason why | say what to correct",
        "--reason why --close -1 | a price must be positive",
        "--reason why --implied 30d=0.17 | --unit iv=UNIT",
        "--reason why --rv 0.04 | --unit rv=UNIT",
        "--reason why --implied 17 | as 30d=14.5",
        "--reason why --void vix | close, return, rv"
      })
  void aMistakeInACorrectionIsNamedBeforeAnythingIsSent(String options, String message) {
    Cli run =
        Cli.run((Object[]) ("correct --symbol SPX --date 2024-03-05 " + options).split(" ", -1));

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  /** A daily file of closes, realized variance and one index. */
  private Path simulate() throws IOException {
    Path all = folder.resolve("simulated.csv");
    Cli.ok("simulate", "--days", DAYS, "--out", all);
    List<String> lines = Files.readAllLines(all);
    header = List.of(lines.get(0).split(",", -1));
    rows = lines.subList(1, lines.size());
    List<String> narrow = new ArrayList<>();
    double close = 4000;
    for (int row = 0; row < DAYS; row++) {
      close *= Math.exp(Double.parseDouble(cell(row, "return")));
      narrow.add("%s,%s,%s,%s".formatted(date(row), close, cell(row, "rv"), cell(row, "iv_30d")));
    }
    header = List.of("date", "close", "rv", "iv_30d");
    rows = narrow;
    return part("clean", 0, DAYS);
  }

  private Path spoilt() throws IOException {
    List<String> lines = new ArrayList<>(rows.subList(FIRST_LIVE, 70));
    lines.set(
        SPOILT - FIRST_LIVE,
        "%s,%s,%s,%s"
            .formatted(
                date(SPOILT),
                1.02 * Double.parseDouble(cell(SPOILT, "close")),
                2 * Double.parseDouble(cell(SPOILT, "rv")),
                1.2 * Double.parseDouble(cell(SPOILT, "iv_30d"))));
    return write("spoilt", lines);
  }

  private Path part(String name, int from, int to) throws IOException {
    return write(name, rows.subList(from, to));
  }

  private Path write(String name, List<String> lines) throws IOException {
    return Files.write(
        folder.resolve(name + ".csv"),
        Stream.concat(Stream.of(String.join(",", header)), lines.stream()).toList());
  }

  private String cell(int row, String column) {
    return rows.get(row).split(",", -1)[header.indexOf(column)];
  }

  private LocalDate date(int row) {
    return LocalDate.parse(cell(row, "date"));
  }

  private void awaitState(Installation site, int row) throws InterruptedException {
    site.await(
        "the state of " + date(row),
        () ->
            site.seen(Topic.STATES, State.class).stream()
                .anyMatch(state -> state.getDate().equals(date(row))));
  }

  private Path replay(String name, Object... options) {
    Path out = folder.resolve("replay-" + name);
    Cli.ok(Stream.concat(Stream.of("replay", "--out", out), Stream.of(options)).toArray());
    return out;
  }

  /**
   * The rows from a session on, without their journal line and their revision, which must be the
   * given one.
   */
  private List<List<String>> since(int row, Path file, String revision) throws IOException {
    List<String> lines = Files.readAllLines(file);
    int column = List.of(lines.get(0).split(",", -1)).indexOf("revision");
    int journalLine = List.of(lines.get(0).split(",", -1)).indexOf("journal_line");
    List<List<String>> found = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      List<String> cells = new ArrayList<>(List.of(line.split(",", -1)));
      if (!LocalDate.parse(cells.get(0)).isBefore(date(row))) {
        cells.remove(journalLine);
        assertThat(cells.remove(column)).isEqualTo(revision);
        found.add(cells);
      }
    }
    return found;
  }

  private static List<Double> column(Path file, String name) throws IOException {
    List<String> lines = Files.readAllLines(file);
    int column = List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream().skip(1).map(line -> Double.valueOf(line.split(",", -1)[column])).toList();
  }
}
