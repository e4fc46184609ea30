package io.vrpmon.internal.app.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Guards the README's figures for desk, each market with parameters fitted without it. The rivals'
 * figures are those of an independent calculation in pandas, on the same files.
 */
@Tag("statistical")
class SharedMarketsBacktestTest {
  @TempDir static Path out;
  private static List<List<String>> summary;

  @BeforeAll
  static void backtestEveryMarketAsItsFileIs() throws IOException {
    List<Object> arguments =
        new ArrayList<>(List.of("backtest", "--test-after=500", "--no-densities", "--out", out));
    arguments.addAll(List.of("--params", leftOut("{symbol}"), "--daily"));
    arguments.add(Prerequisites.data("daily/spx-2000-2020.csv"));
    Stream.of("aex", "dax", "euro", "ftse", "hang-seng", "nikkei", "oil")
        .forEach(name -> arguments.add(Prerequisites.data("daily/markets/" + name + ".csv")));
    Cli.ok(arguments.toArray());
    summary = summaryIn(out);
  }

  private static List<List<String>> summaryIn(Path folder) throws IOException {
    return Files.readAllLines(folder.resolve("summary.csv")).stream()
        .map(line -> List.of(line.split(",", -1)))
        .toList();
  }

  /**
   * The figures from pandas give every market 252 sessions a year, which only New York has here.
   */
  @ParameterizedTest
  @CsvSource({
    "spx-2000-2020, 4762, 0.947, 1.04, 0.05",
    "aex, 3863, 0.922, 1.04, 0.07",
    "dax, 3841, 0.931, 1.00, 0.05",
    "euro, 2042, 0.998, 1.11, 0.03",
    "ftse, 3809, 0.941, 1.12, 0.08",
    "hang-seng, 3462, 0.988, 1.01, 0.05",
    "nikkei, 3689, 1.014, 1.04, 0.05",
    "oil, 2208, 1.027, 0.87, 0.02"
  })
  void thePooledRegressionScoresAsInPandasAndNoReturnIsLost(
      String symbol, int days, double qlikeRatio, double meanRatio, double inverted) {
    boolean sameYear = symbol.startsWith("spx");
    assertThat(figure(symbol, "desk", "days"))
        .isBetween((double) days, days + (sameYear ? 0 : 1.0));
    assertThat(figure(symbol, "pooled-regression", "qlike_ratio"))
        .isCloseTo(qlikeRatio, within(sameYear ? 6e-4 : 0.03));
    assertThat(figure(symbol, "pooled-regression", "mean_ratio"))
        .isCloseTo(meanRatio, within(sameYear ? 6e-3 : 0.03));
    assertThat(figure(symbol, "pooled-regression", "inverted")).isCloseTo(inverted, within(0.01));
    assertThat(out.resolve(symbol).resolve("report.html"))
        .content()
        .doesNotContainPattern("[ >]NaN");
  }

  @Test
  void theRowsOverAllMarketsAreTheirMeanAndTheirPooledDays() {
    assertThat(figure("mean", "pooled-regression", "qlike_ratio")).isCloseTo(0.971, within(4e-3));
    assertThat(figure("all", "past-squares", "auc")).isCloseTo(0.61, within(6e-3));
    assertThat(figure("all", "past-count", "auc")).isCloseTo(0.60, within(6e-3));
  }

  @Test
  void desksExpectedVarianceBeatsScaledImpliedVarianceAndThePooledRegression() {
    assertThat(figure("mean", "desk", "qlike_ratio"))
        .isLessThanOrEqualTo(0.96)
        .isLessThan(figure("mean", "pooled-regression", "qlike_ratio"));
    assertThat(figure("mean", "desk", "mean_ratio")).isBetween(0.9, 1.1);
    assertThat(figure("mean", "desk", "inverted")).isLessThanOrEqualTo(0.12);
    for (String index : List.of("spx-2000-2020", "aex", "dax", "ftse", "hang-seng", "nikkei")) {
      assertThat(figure(index, "desk", "qlike_ratio")).as(index).isLessThanOrEqualTo(1.03);
    }
    assertThat(figure("all", "desk", "risk_aversion_0_30")).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void desksSpikeAlertIsOnAtShocksAndSeldomElse() {
    assertThat(figure("all", "desk", "shocks_alerted")).isGreaterThanOrEqualTo(0.9);
    assertThat(figure("all", "desk", "alert_starts")).isLessThanOrEqualTo(4);
    assertThat(figure("all", "desk", "shock_lift")).isGreaterThanOrEqualTo(3);
    assertThat(figure("all", "desk", "auc")).isGreaterThan(figure("all", "past-squares", "auc"));
  }

  /** Densities cost most, so this takes one market's four years around 2008. */
  @Test
  void desksRealizedVarianceBeatsEveryBaselineAndItsBandsHold(@TempDir Path folder)
      throws IOException {
    Path dax = Prerequisites.data("daily/markets/dax.csv");
    Cli.ok(
        "backtest",
        "--daily",
        dax,
        "--symbol=dax",
        "--params",
        leftOut("dax"),
        "--test-from=2007-01-01",
        "--to=2010-12-31",
        "--out",
        folder);
    List<List<String>> rows = summaryIn(folder);

    assertThat(figure(rows, "dax", "desk", "rv_ratio_1")).isLessThan(0.97);
    assertThat(figure(rows, "dax", "desk", "rv_ratio_22")).isLessThan(0.97);
    assertThat(figure(rows, "dax", "desk", "coverage90_1")).isBetween(0.86, 0.94);
    assertThat(figure(rows, "dax", "desk", "var99_exceeded")).isBetween(0.004, 0.02);
  }

  @Test
  void defaultsThatSawTheseYearsAreUsedUnderACaveatAtTheTop(@TempDir Path folder) {
    Path euro = Prerequisites.data("daily/markets/euro.csv");
    Cli run =
        Cli.ok(
            "backtest",
            "--daily",
            euro,
            "--test-from=2017-06-01",
            "--no-densities",
            "--out",
            folder);

    assertThat(run.out()).startsWith("Caveat: The default parameters of desk");
    assertThat(folder.resolve("report.html")).content().containsSubsequence("hindsight", "<table");
  }

  private static Path leftOut(String symbol) {
    return Prerequisites.root().resolve("app/src/test/resources/left-out/" + symbol + ".json");
  }

  private static double figure(String symbol, String model, String column) {
    return figure(summary, symbol, model, column);
  }

  private static double figure(
      List<List<String>> rows, String symbol, String model, String column) {
    return rows.stream()
        .filter(row -> row.get(0).equals(symbol) && row.get(1).equals(model))
        .mapToDouble(row -> Double.parseDouble(row.get(rows.get(0).indexOf(column))))
        .findFirst()
        .orElseThrow();
  }
}
