package io.vrpmon.internal.app.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.Main;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.testing.StandInDriver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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
class CalibrateCommandTest {
  @TempDir static Path inputs;
  private static Path daily;
  @TempDir Path folder;

  @BeforeAll
  static void simulate() {
    daily = inputs.resolve("daily.csv");
    Cli.ok("simulate", "--model", "dufays-sv", "--days", 100, "--out", daily);
  }

  @Test
  void writesASetThatWarmStartsTheNextFitAndAPage() throws IOException {
    Path first = folder.resolve("first.json");
    Cli.ok(
        fit(
            "--model",
            "dufays-sv",
            "--out",
            first,
            "--prior",
            "rho=uniform(-0.3, -0.2)",
            "--symbol",
            "<SPX>"));
    ParameterSet set = ParameterFile.read(first);

    assertThat(set.parameters().get("rho")).isBetween(-0.3, -0.2);
    assertThat(set.parameters())
        .containsEntry("kappa", ModelCatalog.named("dufays-sv").defaults().get("kappa"));
    assertThat(set.sd()).containsOnlyKeys("theta", "rho");
    assertThat(set.draws()).hasSizeGreaterThan(100);
    assertThat(set.version()).startsWith(set.dataThrough() + "-");
    assertThat(Files.readString(folder.resolve("first.html")))
        .contains("&lt;SPX&gt;", "<figure", "uniform(-0.3,-0.2)", "passed");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("first.json", "first.html");

    JsonNode next =
        json(Cli.ok(fit("--params", first, "--out", first, "--prior", "rho=uniform(-0.3, -0.2)")));
    assertThat(next.at("/diagnostics/warm_start").asInt()).isOne();
  }

  @Test
  void severalModelsAreRankedByTheirEvidence() throws IOException {
    Path jumpy = folder.resolve("jumpy.json");
    Files.writeString(
        jumpy,
        "{\"model\": \"dufays-svjr\", \"parameters\": {\"lambda\": 100, \"sigma_s\": 0.1,"
            + " \"mu_s\": -0.005, \"eta_Js\": 0}}");

    JsonNode ranking =
        json(Cli.ok(
                fit(
                    "--model",
                    "dufays-svjr,dufays-sv",
                    "--params",
                    jumpy,
                    "--fix",
                    "lambda,mu_s,sigma_s",
                    "--out",
                    folder.resolve("best.json"))))
            .get("bayes_factors");

    assertThat(ranking.findValuesAsText("model")).containsExactly("dufays-sv", "dufays-svjr");
    // Nearly every calm day costs the model that expects a large jump on 100 days in 252.
    double costOfADay = Math.log(1 - 100 / 252.0);
    assertThat(ranking.at("/1/log_bayes_factor").asDouble())
        .isBetween(1.5 * 100 * costOfADay, 0.6 * 100 * costOfADay);
    assertThat(ranking.at("/1/log_predictive_bayes_factor").asDouble())
        .isBetween(1.5 * 20 * costOfADay, 0.6 * 20 * costOfADay);
    assertThat(folder.resolve("best.json"))
        .hasSameTextualContentAs(folder.resolve("best.dufays-sv.json"));
  }

  @Test
  void severalMarketsGiveAPoolAndAFileForEachThatRemembersIt() throws IOException {
    Path other = folder.resolve("other.csv");
    Cli.ok("simulate", "--model=dufays-sv", "--days=130", "--seed=2", "--out", other);
    Path pool = folder.resolve("pool.json");

    JsonNode summary = json(Cli.ok(fit("--daily", other, "--model=dufays-sv", "--out", pool)));

    FittedRun pooled = ParameterFile.readFitted(pool, doubt -> {});
    FittedRun own = ParameterFile.readFitted(folder.resolve("pool.other.json"), doubt -> {});
    assertThat(summary.at("/diagnostics/sessions").asInt()).isEqualTo(230);
    assertThat(summary.at("/markets/daily/diagnostics/sessions").asInt()).isEqualTo(100);
    assertThat(summary.at("/markets/other/diagnostics/priors/theta").asText())
        .isEqualTo(pooled.marketPriors().get("theta").toString());
    assertThat(own.marketPriors())
        .containsOnlyKeys("theta", "rho")
        .isEqualTo(pooled.marketPriors());
    assertThat(own.fittedOn()).extracting(FittedSample::symbol).containsExactly("daily", "other");
    assertThat(
            Cli.run(
                    "backtest",
                    "--daily",
                    other,
                    "--params",
                    pool,
                    "--test-after=80",
                    "--out",
                    folder)
                .err())
        .contains("were fitted on other through");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--prior theta=uniform(2,3)|the prior of theta is impossible",
        "--prior theta=normal(1)|--prior takes NAME=normal(mean,sd)",
        "--prior thta=normal(0,1)|not 'thta'",
        "--fix theta,rho|is left to estimate",
        "--method pmcmc --from-prior|belongs to --method smc",
        "--method em --device cuda|runs on the CPU only",
        "--effective-from 1990-01-01|must be after the last session",
        "--model dufays-svjr --predict-from 1990-01-01|too little data",
        "--pool-only|needs several markets",
        "--symbol a,b --method em|fits one market",
        "--every 0|--every must be more than zero"
      })
  void refusesAHopelessFitAtOnce(String options, String message) {
    Object[] given =
        Stream.concat(
                Stream.of("--model", "dufays-sv", "--out", folder.resolve("fit.json")),
                Stream.of(options.split(" ")))
            .toArray();

    Cli result = Cli.run(fit(given));

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void withNoGpuCudaIsAnErrorAndAutoSaysWhyItFellBack() throws IOException {
    ProcessBuilder cuda = process("cuda");
    cuda.environment().put("CUDA_VISIBLE_DEVICES", "");

    assertThat(finish(cuda, 2)).containsPattern("--device cuda: .*(driver|GPU)");
    assertThat(finish(cuda.command(process("auto").command()), 0))
        .containsPattern("using the CPU: .*(driver|GPU)");
  }

  @Test
  void aFitThroughJCudaAndTheStandInFindsTheCpusPosterior() throws IOException {
    ProcessBuilder auto = process("auto");
    auto.environment().put("LD_LIBRARY_PATH", StandInDriver.folder().toString());
    Path onCpu = folder.resolve("cpu.json");
    Cli.ok(fit("--model", "dufays-sv", "--max-likelihoods", 100, "--out", onCpu));

    assertThat(finish(auto, 0)).contains("using stand-in for a GPU");
    assertThat(ParameterFile.read(folder.resolve("fit.json")).parameters().get("theta"))
        .isCloseTo(ParameterFile.read(onCpu).parameters().get("theta"), within(1e-6));
  }

  /** Two parameters and few particles, for speed. */
  static Object[] quick(Path file, Object... more) {
    return Stream.concat(
            Stream.of(
                "calibrate", "--daily", file, "--fix", "kappa,sigma,eta_s", "--particles", 16),
            Stream.of(more))
        .toArray();
  }

  private static Object[] fit(Object... more) {
    boolean namesDevice = List.of(more).contains("--device");
    return quick(
        daily,
        namesDevice
            ? more
            : Stream.concat(Stream.of(more), Stream.of("--device", "cpu")).toArray());
  }

  private static JsonNode json(Cli result) throws IOException {
    return new ObjectMapper().readTree(result.out());
  }

  /** JCuda binds to a driver once in a JVM's life, so each case needs its own. */
  private ProcessBuilder process(String device) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Stream<Object> launch =
        Stream.of(
            java,
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    Object[] options =
        fit(
            "--model",
            "dufays-sv",
            "--max-likelihoods",
            100,
            "--device",
            device,
            "--out",
            folder.resolve("fit.json"));
    return new ProcessBuilder(
            Stream.concat(launch, Stream.of(options)).map(String::valueOf).toList())
        .redirectErrorStream(true);
  }

  private static String finish(ProcessBuilder builder, int exitCode) throws IOException {
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isEqualTo(exitCode);
    return output;
  }
}
