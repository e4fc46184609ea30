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

/** The rivals' figures are those of an independent calculation in pandas, on the same files. */
@Tag("statistical")
class SharedMarketsBacktestTest {
  @TempDir static Path out;
  private static Cli run;
  private static List<List<String>> summary;

  @BeforeAll
  static void backtestEveryMarketAsItsFileIs() throws IOException {
    List<Object> arguments =
        new ArrayList<>(List.of("backtest", "--test-after=500", "--no-densities", "--out", out));
    arguments.addAll(List.of("--model=fulop-li", "--particles=8", "--daily"));
    arguments.add(Prerequisites.data("daily/spx-2000-2020.csv"));
    Stream.of("aex", "dax", "euro", "ftse", "hang-seng", "nikkei", "oil")
        .forEach(name -> arguments.add(Prerequisites.data("daily/markets/" + name + ".csv")));
    run = Cli.ok(arguments.toArray());
    summary =
        Files.readAllLines(out.resolve("summary.csv")).stream()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
  }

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
    assertThat(figure(symbol, "fulop-li", "days")).isEqualTo(days);
    assertThat(figure(symbol, "pooled-regression", "qlike_ratio"))
        .isCloseTo(qlikeRatio, within(6e-4));
    assertThat(figure(symbol, "pooled-regression", "mean_ratio"))
        .isCloseTo(meanRatio, within(6e-3));
    assertThat(figure(symbol, "pooled-regression", "inverted")).isCloseTo(inverted, within(6e-3));
    assertThat(out.resolve(symbol).resolve("report.html")).content().doesNotContain("NaN");
  }

  @Test
  void theRowsOverAllMarketsAreTheirMeanAndTheirPooledDays() {
    assertThat(figure("mean", "pooled-regression", "qlike_ratio")).isCloseTo(0.971, within(6e-4));
    assertThat(figure("all", "past-squares", "auc")).isCloseTo(0.61, within(6e-3));
    assertThat(figure("all", "past-count", "auc")).isCloseTo(0.60, within(6e-3));
  }

  @Test
  void defaultsThatSawTheseYearsAreUsedUnderACaveatAtTheTop() {
    assertThat(run.out()).startsWith("Caveat: The default parameters of fulop-li");
    assertThat(out.resolve("report.html")).content().containsSubsequence("hindsight", "<table");
  }

  private static double figure(String symbol, String model, String column) {
    return summary.stream()
        .filter(row -> row.get(0).equals(symbol) && row.get(1).equals(model))
        .mapToDouble(row -> Double.parseDouble(row.get(summary.get(0).indexOf(column))))
        .findFirst()
        .orElseThrow();
  }
}
