package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.SequencedHistory;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.cluster.JournalReader;
import io.vrpmon.internal.streams.cluster.Publisher;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.service.Service;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.SessionClose;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("integration")
class ServiceTest {
  @TempDir private Path folder;

  @Test
  void twentyOneYearsGiveReplaysNumbersBitForBitThoughTheServiceIsKilledHalfWay() throws Exception {
    Path daily = Prerequisites.data("daily/spx-2000-2020.csv");
    String yaml =
        "symbols: {SPX: {inputs: [closes, realized, implied], models: [fulop-li-cev], forecast-paths: 0}}";
    Cli.ok(
        "replay",
        "--daily",
        daily,
        "--model",
        "fulop-li-cev",
        "--paths",
        0,
        "--out",
        folder.resolve("replay"));
    List<String> replayed = premia(folder.resolve("replay"));
    try (var site = new Installation(folder, SharedSandbox.access(), 1, yaml)) {
      Cli.ok("publish", "--daily", daily, "--config", site.file);
      try (var first = Launched.service(site.file, folder)) {
        site.await(
            "half of the premia",
            () -> site.seen(Topic.PREMIA, Premium.class).size() > replayed.size() / 2);
        first.kill();
      }
      assertThat(site.seen(Topic.PREMIA, Premium.class).size()).isLessThan(replayed.size());

      try (var second = Launched.service(site.file, folder)) {
        site.await(
            "all premia", () -> site.seen(Topic.PREMIA, Premium.class).size() >= replayed.size());
        site.expect(
            "SPX",
            OutputRecords.of(
                "SPX", site.symbol("SPX").monitor(), JournalReader.read(site.cluster, "SPX")));
        second.stop();
      }

      assertThat(premia(site)).hasSizeGreaterThan(4 * 21 * 250).isEqualTo(replayed);
    }
  }

  @Test
  void allFiveFamiliesRunTogetherThroughARefreshAndTheirJournalReplaysToTheSameNumbers()
      throws Exception {
    String yaml =
        """
        symbols:
          SIM:
            interval: 2h
            forecast-paths: 256
            models:
              - {model: fulop-li, particles: 32}
              - {model: amengual-i, particles: 64}
              - {model: martin-forbes-grose, particles: 64}
              - {model: martin-forbes-grose, filter: practical, particles: 8, lag: 3}
              - {model: chen-poon, particles: 64}
              - {model: dufays-svcj, particles: 64}
        """;
    try (var site = new Installation(folder, SharedSandbox.access(), 2, yaml);
        var service = Service.start(site.settings);
        var publisher = new Publisher(site.cluster)) {
      SymbolSettings settings = site.symbol("SIM");
      var market =
          new SimulatedMarket(settings.sequencing().calendar(), LocalDate.of(2021, 3, 1), 7);
      List<MarketEvent> events = new ArrayList<>();
      IntStream.range(0, 5).forEach(session -> events.addAll(market.nextDailyReport()));
      events.forEach(event -> publisher.send("SIM", event));
      publisher.complete("SIM", LocalDate.of(2021, 3, 5));
      site.await(
          "a week of states",
          () ->
              site.seen(Topic.STATES, State.class).stream()
                  .anyMatch(state -> state.getDate().getDayOfMonth() == 5));

      var refit =
          new ParameterSet(
              "fulop-li",
              "refit",
              Map.of("sigma_e", 0.05),
              Map.of(),
              List.of(Map.of("sigma_e", 0.04), Map.of("sigma_e", 0.06)),
              LocalDate.of(2021, 3, 5),
              null);
      ParameterFile.write(folder.resolve("refit.json"), refit, Map.of());
      Cli.ok(
          "publish",
          "--params",
          folder.resolve("refit.json"),
          "--symbol",
          "SIM",
          "--config",
          site.file);
      List<MarketEvent> session = market.nextSession();
      session.forEach(event -> publisher.send("SIM", event));
      events.addAll(session);
      publisher.complete("SIM", LocalDate.of(2021, 3, 8));

      List<JournalEntry> journal =
          SequencedHistory.of(settings.sequencing(), events, refit).journal();
      site.expect("SIM", OutputRecords.of("SIM", settings.monitor(), journal));
      assertThat(JournalReader.read(site.cluster, "SIM")).isEqualTo(journal);
      Cli.ok(
          "replay",
          "--journal",
          "--symbol",
          "SIM",
          "--config",
          site.file,
          "--out",
          folder.resolve("audit"));
      assertThat(premia(site)).containsExactlyInAnyOrderElementsOf(premia(folder.resolve("audit")));
      assertThat(
              site.seen(Topic.STATES, State.class).stream()
                  .filter(state -> state.getIsFinal() && state.getDate().getDayOfMonth() == 8))
          .extracting(state -> state.getModel() + " " + state.getParameterVersion())
          .contains(
              "fulop-li refit",
              "amengual-i default",
              "martin-forbes-grose default",
              "martin-forbes-grose:practical default",
              "chen-poon default",
              "dufays-svcj default");
      service.requireAlive();
    }
  }

  @Test
  void transactionsKeepCommittingWhileTheLargestFilterHasABacklog() throws Exception {
    String yaml =
        """
        instance: {filter-threads: 2}
        defaults: {inputs: [closes], forecast-paths: 0, models: [{model: dufays-sv, particles: 32}]}
        symbols: {LIGHT: , HEAVY: {models: [{model: dufays-sv, particles: 1000000}]}}
        """;
    try (var site = new Installation(folder, SharedSandbox.access(), 1, yaml);
        var service = Service.start(site.settings)) {
      Cli.ok(
          "simulate", "--model", "dufays-sv", "--days", 1_000, "--out", folder.resolve("days.csv"));
      Cli.ok(
          "publish",
          "--prices",
          folder.resolve("days.csv"),
          "--symbol",
          "HEAVY",
          "--config",
          site.file);
      site.await(
          "the heavy filter's first state", () -> !site.seen(Topic.STATES, State.class).isEmpty());
      Cli.ok(
          "publish",
          "--prices",
          folder.resolve("days.csv"),
          "--symbol",
          "LIGHT",
          "--config",
          site.file);

      site.await(
          "the light filter's states",
          () ->
              site.seen(Topic.STATES, State.class).stream()
                      .filter(state -> state.getSymbol().equals("LIGHT"))
                      .count()
                  == 1_000);

      assertThat(service.filterBacklog()).isPositive();
      service.requireAlive();
    }
  }

  @Test
  void theServiceRunsWithSaslAndARegistryPassword() throws Exception {
    String yaml =
        "defaults: {inputs: [closes], forecast-paths: 0, models: [{model: dufays-sv, particles: 32}]}";
    Path closes =
        Files.writeString(
            folder.resolve("closes.csv"),
            "date,close\n2024-01-16,100\n2024-01-17,101\n2024-01-18,99\n");
    try (var site =
            new Installation(
                folder, SharedSandbox.get().securedAccess(SharedSandbox.PASSWORD), 1, yaml);
        var service = Service.start(site.settings)) {
      assertThat(Cli.ok("publish", "--daily", closes, "--config", site.file).out())
          .contains("3 to closes");

      site.await(
          "the last session",
          () ->
              site.seen(Topic.STATES, State.class).stream()
                  .anyMatch(state -> state.getDate().getDayOfMonth() == 18));

      service.requireAlive();
    }
  }

  @Test
  void aServiceOfAnotherIdRefusesToWriteToAnExistingJournal() throws IOException {
    try (var site = new Installation(folder, SharedSandbox.access(), 2, "");
        var producer = site.cluster.producer()) {
      producer.send(new ProducerRecord<>(site.cluster.name(Topic.JOURNAL), new byte[1]));
      producer.flush();

      assertThatThrownBy(() -> Service.start(site.settings))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("instance.id");
    }
  }

  @Test
  void publishStampsDailyRowsByTheConfiguredMarket() throws Exception {
    Path closes =
        Files.writeString(
            folder.resolve("closes.csv"), "date,close\n2024-01-16,100\n2024-01-17,101\n");
    try (var site =
            new Installation(folder, SharedSandbox.access(), 1, "defaults: {market: XEUR}");
        var reader = site.cluster.reader(List.of(Topic.CLOSES))) {
      Cli.ok("publish", "--daily", closes, "--config", site.file);

      byte[] first = reader.poll(Installation.PATIENCE).iterator().next().value();

      assertThat(((SessionClose) site.frames.read(Topic.CLOSES, first)).getTime())
          .isEqualTo("2024-01-16T16:30:00Z");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Kafka", "registry"})
  void aWrongPasswordIsOneClearErrorThatDoesNotRepeatIt(String which) throws IOException {
    Access right = SharedSandbox.get().securedAccess(SharedSandbox.PASSWORD);
    Access wrong = SharedSandbox.get().securedAccess("hunter2");
    Access mixed =
        which.equals("Kafka")
            ? new Access(wrong.kafka(), right.registry())
            : new Access(right.kafka(), wrong.registry());

    Cli result =
        Cli.run(
            "run",
            "--config",
            Installation.write(folder.resolve("wrong.yaml"), mixed, "wrong.", 1, ""));

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err())
        .hasLineCount(1)
        .contains(which)
        .containsPattern("password|credentials")
        .doesNotContain("hunter2");
  }

  @Test
  void theDemoPrintsPremiaFromASimulatedMarketAndStopsCleanly() throws Exception {
    try (var demo = new Launched(folder, Map.of(), "demo", "--port", 0, "--particles", 200)) {
      demo.await("\\d\\d:\\d\\d SIM +desk .* default");
      demo.await("SIM +desk .* refit-");
      demo.stop();

      assertThat(demo.output()).contains("This market is simulated").doesNotContain("Exception");
      assertThat(folder).isDirectoryNotContaining("glob:**/vrpmon-sandbox-*");
    }
  }

  /** The date, the model, and each figure from the horizon to the log contract, to the last bit. */
  private static List<String> premia(Path replay) throws IOException {
    return Files.readAllLines(replay.resolve("premia.csv")).stream()
        .skip(1)
        .map(line -> List.of(line.split(",", -1)))
        .map(
            cells ->
                cells.get(0)
                    + " "
                    + cells.get(3)
                    + " "
                    + cells.subList(5, 14).stream()
                        .map(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toList())
        .toList();
  }

  private static List<String> premia(Installation site) {
    return site.seen(Topic.PREMIA, Premium.class).stream()
        .map(
            one ->
                one.getDate()
                    + " "
                    + one.getModel()
                    + " "
                    + List.of(
                        (double) one.getHorizonDays(),
                        one.getExpectedVariance(),
                        one.getImpliedVariance(),
                        one.getVrp(),
                        one.getVrpQ05(),
                        one.getVrpQ95(),
                        one.getVrpDiffusion(),
                        one.getVrpJump(),
                        one.getLogContract()))
        .toList();
  }
}
