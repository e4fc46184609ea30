package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.History;
import io.vrpmon.Models;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.history.PricingErrors;
import io.vrpmon.internal.replay.inputs.InputFile;
import io.vrpmon.internal.replay.inputs.MarketData;
import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSettings;
import io.vrpmon.internal.testing.Prerequisites;
import io.vrpmon.internal.testing.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Dufays and Chen-Poon models through the command line. */
@Tag("statistical")
class OptionModelsTest {
  @TempDir Path folder;

  private static double logLikelihood(Cli result) throws IOException {
    return new ObjectMapper().readTree(result.out()).get("log_likelihood").asDouble();
  }

  /** 16,144 is what {@code benchmarks/baselines/sir.c} gives on these 5,036 returns. */
  @Test
  void hestonLikelihoodOfTwentyYearsIsThePlainFiltersToAThousandthADay() throws IOException {
    Path tableA1 =
        Files.writeString(
            folder.resolve("a1.json"),
            """
            {"model": "dufays-sv", "parameters":
              {"kappa": 6.4802, "theta": 0.0339, "sigma": 0.5121, "rho": -0.7886, "eta_s": 2.3818}}
            """);
    Path prices = Prerequisites.data("as-published/GSPC.csv");
    Cli result =
        Cli.ok(
            "likelihood",
            "--prices",
            prices,
            "--from=1996-01-01",
            "--to=2015-12-31",
            "--params",
            tableA1);
    assertThat(logLikelihood(result)).isCloseTo(16_144, within(5.036));
  }

  @Test
  void aSimulatedChainReadsBackAsThePanelsThatWereDrawn() {
    Path chain = folder.resolve("chain.csv");
    Cli.ok("simulate", "--model=dufays-sv", "--days=3", "--seed=4", "--chain", chain);
    MarketData inputs =
        new MarketData(
            List.of(InputFile.chains(new FileColumn(chain, null))),
            InputSettings.of("SPX", ExchangeCalendar.named("XNYS"), note -> {}),
            null,
            null);
    ModelDefinition definition = ModelCatalog.named("dufays-sv");
    List<OptionPrice> drawn =
        Sample.of(definition.build(definition.defaults()), 3, 4).history().get(2).options();
    assertThat(inputs.sessions().get(2).options())
        .hasSizeGreaterThan(8)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
        .isEqualTo(drawn);
  }

  /** Simulated errors are independent here, and their root mean square is sigma_c. */
  @Test
  void pricingErrorsOfTheTrueModelAreItsNoiseAndAWrongOneMissesTheLongOptions() throws IOException {
    Path chain = folder.resolve("chain.csv");
    String start = "{\"model\": \"dufays-sv\", \"parameters\": {\"sigma_c\": 1, ";
    Path truth = Files.writeString(folder.resolve("truth.json"), start + "\"common_error\": 0}}");
    Path wrong = Files.writeString(folder.resolve("wrong.json"), start + "\"eta_v\": -2}}");
    Cli.ok("simulate", "--params", truth, "--days=30", "--chain", chain);
    History history = History.reader("SPX").chain(chain).read();
    Function<Path, JsonNode> errors =
        file ->
            new ObjectMapper()
                .valueToTree(
                    PricingErrors.of(
                            LibraryAccess.unwrap(Models.read(file), ModelChoice.class),
                            LibraryAccess.unwrap(history, MarketHistory.class))
                        .toJson());

    assertThat(errors.apply(truth).get("rmse").asDouble()).isBetween(0.9, 1.3);
    assertThat(errors.apply(wrong).get("bins"))
        .filteredOn(bin -> bin.get("days_up_to").asInt() == 365)
        .hasSize(6)
        .allMatch(bin -> bin.get("mean_error").asDouble() < -2);
    assertThat(
            Cli.run("likelihood", "--chain", chain, "--model=chen-poon", "--pricing-errors").err())
        .contains("chen-poon prices no options");
  }

  /** Chen and Poon find that jumps make over 90% of the premium in the crisis. */
  @Test
  void onTheThinChainsOf2008TheJumpShareOfThePremiumRisesInAutumn() throws IOException {
    Cli.ok(
        "replay",
        "--chain",
        Prerequisites.data("chains/panel-2003-2014/spx-2008.csv.gz"),
        "--model=chen-poon@published",
        "--particles=300",
        "--horizons=30",
        "--paths=0",
        "--to=2008-10-31",
        "--out",
        folder);
    Pattern share =
        Pattern.compile("^2008-(\\d\\d).*vrp_jump_share=([^ ;,\"]+)", Pattern.MULTILINE);

    Map<String, Double> byMonth =
        share
            .matcher(Files.readString(folder.resolve("premia.csv")))
            .results()
            .collect(
                Collectors.groupingBy(
                    row -> row.group(1),
                    Collectors.averagingDouble(row -> Double.parseDouble(row.group(2)))));

    assertThat(byMonth.get("08")).isLessThan(0.2);
    assertThat(byMonth.get("10")).isGreaterThan(0.6);
  }

  @Test
  void smoothingFindsTheSimulatedJumps() throws IOException {
    Path lively =
        Files.writeString(
            folder.resolve("lively.json"),
            "{\"model\": \"chen-poon\", \"parameters\": {\"theta_lambda\": 8}}");
    Path daily = folder.resolve("daily.csv");
    Cli.ok("simulate", "--params", lively, "--days=300", "--out", daily);
    List<String> truth = Files.readAllLines(daily);
    int jumps = List.of(truth.get(0).split(",")).indexOf("true_jumps");
    List<String> smoothed =
        Cli.ok("smooth", "--params", lively, "--daily", daily, "--particles=300")
            .out()
            .lines()
            .toList();
    Map<String, Double> probabilityByJumps =
        IntStream.rangeClosed(1, 300)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> truth.get(row).split(",")[jumps],
                    Collectors.averagingDouble(
                        row -> Double.parseDouble(smoothed.get(row).split(",")[7]))));
    assertThat(probabilityByJumps.get("1")).isGreaterThan(4 * probabilityByJumps.get("0"));
  }

  @Test
  void aModelWithoutOptionPricesIsRefusedAChain() {
    Cli simulate =
        Cli.run("simulate", "--model=chen-poon", "--days=3", "--chain", folder.resolve("c.csv"));
    assertThat(simulate.exitCode()).isEqualTo(2);
    assertThat(simulate.out()).isEmpty();
  }
}
