package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.Main;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Topic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example family, built as docs/new-model.md says, in processes that have its jar. */
@Tag("integration")
class PluginTest {
  private static final String MODEL = "jumping-garch";
  private static final Path SOURCES = Prerequisites.root().resolve("examples/family/src/main");
  private static final Path SOURCE = SOURCES.resolve("java/com/example/JumpingGarch.java");
  private static final int SESSIONS = 160;

  @TempDir private static Path folder;
  private static List<String> launcher;
  private static Path daily;

  @BeforeAll
  static void buildTheJarAndSimulate() throws Exception {
    String product = System.getProperty("java.class.path");
    Path classes = folder.resolve("classes");
    Path jar = Files.createDirectory(folder.resolve("plugins")).resolve("mine.jar");
    tool("javac", "-proc:none", "-cp", product, "-d", classes, SOURCE);
    tool("jar", "cf", jar, "-C", classes, ".", "-C", SOURCES.resolve("resources"), ".");
    launcher =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx1g",
            "-XX:+UseSerialGC",
            "-cp",
            product + File.pathSeparator + jar.getParent() + "/*",
            Main.class.getName());
    daily = folder.resolve("daily.csv");
    run("simulate", "--model", MODEL, "--days", SESSIONS, "--out", daily);
  }

  private static void tool(String name, Object... arguments) {
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
        .isZero();
  }

  private static void run(Object... arguments) throws Exception {
    try (var command = new Launched(launcher, folder, Map.of(), arguments)) {
      assertThat(command.exitCode()).as(command.output()).isZero();
    }
  }

  private static List<String> column(Path file, String name) throws IOException {
    List<String> lines = Files.readAllLines(file);
    int index = List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream().skip(1).map(line -> line.split(",", -1)[index]).toList();
  }

  @Test
  void theExampleIsShortAndUsesOnlyThePublicTypes() throws IOException {
    assertThat(Files.readAllLines(SOURCE))
        .hasSizeLessThanOrEqualTo(150)
        .noneMatch(line -> line.contains("internal"));
  }

  @Test
  void theServicePublishesReplaysNumbersAndSmoothingImprovesOnThem() throws Exception {
    Path out = folder.resolve("replay");
    run(
        "replay",
        "--daily",
        daily,
        "--symbol",
        "SIM",
        "--model",
        MODEL,
        "--paths",
        256,
        "--out",
        out);
    Path smoothed = folder.resolve("smoothed.csv");
    run("smooth", "--daily", daily, "--model", MODEL, "--out", smoothed);
    assertThat(squaredError(smoothed)).isLessThan(squaredError(out.resolve("states.csv")));

    List<Double> replayed =
        column(out.resolve("premia.csv"), "vrp").stream().map(Double::valueOf).toList();
    String yaml = "symbols: {SIM: {inputs: [closes, implied], forecast-paths: 256}}";
    try (var site = new Installation(folder, SharedSandbox.access(), 1, yaml)) {
      Cli.ok("publish", "--daily", daily, "--symbol", "SIM", "--config", site.file);
      // This process lacks the jar, so only the service's copy of the file names the model.
      Path config =
          Files.writeString(
              folder.resolve("mine.yaml"),
              Files.readString(site.file).replace("{inputs:", "{models: [" + MODEL + "], inputs:"));
      var state = Map.of("VRPMON_INSTANCE_STATE_DIRECTORY", folder.resolve("state").toString());
      try (var service = new Launched(launcher, folder, state, "run", "--config", config)) {
        service.awaitReady();
        site.await(
            "all premia", () -> site.seen(Topic.PREMIA, Premium.class).size() >= replayed.size());
      }
      assertThat(site.seen(Topic.PREMIA, Premium.class))
          .allMatch(premium -> premium.getModel().equals(MODEL))
          .extracting(Premium::getVrp)
          .isEqualTo(replayed);
    }
  }

  private static double squaredError(Path file) throws IOException {
    List<String> truth = column(daily, "true_V");
    List<String> found = column(file, "variance");
    assertThat(found).hasSameSizeAs(truth);
    return IntStream.range(1, truth.size())
        .mapToDouble(
            t -> Math.pow(Double.parseDouble(found.get(t)) - Double.parseDouble(truth.get(t)), 2))
        .sum();
  }

  @Test
  void calibrateFindsTheWayBackFromAWrongStart() throws Exception {
    Path start =
        Files.writeString(
            folder.resolve("start.json"),
            "{\"model\": \"" + MODEL + "\", \"parameters\": {\"quote_error\": 0.4}}");
    Path fit = folder.resolve("fit.json");
    run(
        "calibrate",
        "--daily",
        daily,
        "--params",
        start,
        "--particles",
        100,
        "--iterations",
        60,
        "--fix",
        "kappa,theta,sigma,rho,lambda,lambda_Q",
        "--out",
        fit);
    var found = new com.fasterxml.jackson.databind.ObjectMapper().readTree(fit.toFile());
    assertThat(found.at("/parameters/quote_error").asDouble()).isBetween(0.1, 0.14);
    assertThat(found.at("/draws")).isNotEmpty();
  }

  @Test
  void backtestScoresIt() throws Exception {
    Path out = folder.resolve("backtest");
    run(
        "backtest",
        "--daily",
        daily,
        "--model",
        MODEL,
        "--particles",
        200,
        "--test-after",
        100,
        "--out",
        out);
    assertThat(Files.readString(out.resolve("summary.csv"))).contains(MODEL);
  }
}
