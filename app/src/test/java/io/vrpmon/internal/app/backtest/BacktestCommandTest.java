package io.vrpmon.internal.app.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.replay.simulation.SimulatedMarket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("statistical")
class BacktestCommandTest {
  @TempDir static Path folder;
  private static Path daily;

  /** Simulated from 2021, which no default parameters have seen. */
  @BeforeAll
  static void simulate() throws IOException {
    daily = folder.resolve("daily.csv");
    SimulatedMarket market =
        new SimulatedMarket(ExchangeCalendar.named("XNYS"), LocalDate.of(2021, 1, 1), 1);
    List<String> lines = new ArrayList<>(List.of("date,close,rv,iv_30d"));
    for (int day = 0; day < 170; day++) {
      List<MarketEvent> events = market.nextDailyReport();
      MarketEvent.SessionClose close = (MarketEvent.SessionClose) events.get(1);
      lines.add(
          close.date()
              + ","
              + close.price()
              + ","
              + ((MarketEvent.RealizedReport) events.get(2)).variance() / 252
              + ","
              + 100
                  * Math.sqrt(
                      ((MarketEvent.ImpliedReport) events.get(0)).variances().get(0).variance()));
    }
    Files.write(daily, lines);
  }

  @Test
  void modelsThePoolAndEightBaselinesAreScoredOnTheSameOutcomes() throws IOException {
    Path out = folder.resolve("two");
    Cli run =
        Cli.ok(
            "backtest",
            "--daily",
            daily,
            "--model",
            "fulop-li,fulop-li-cev",
            "--test-from",
            "2021-07-01",
            "--out",
            out);
    List<String[]> scores =
        rows(out.resolve("scores.csv"), "model,horizon_sessions,n,qlike,rmse,crps,coverage90");
    List<String[]> forecasts =
        rows(out.resolve("forecasts.csv"), "date,model,horizon_sessions,forecast,outcome");
    double nextVariance =
        252
            * Double.parseDouble(
                Files.readAllLines(daily).stream()
                    .filter(line -> line.startsWith("2021-07-02"))
                    .findFirst()
                    .orElseThrow()
                    .split(",")[2]);

    assertThat(scores)
        .hasSize(3 * 11)
        .extracting(row -> row[0])
        .contains("fulop-li", "pool", "har", "log-har-vix-lev", "vix-squared", "trailing-22");
    assertThat(forecasts.stream().filter(row -> row[0].equals("2021-07-01") && row[2].equals("1")))
        .hasSize(11)
        .allSatisfy(
            row -> assertThat(Double.parseDouble(row[4])).isCloseTo(nextVariance, within(1e-12)));
    for (String[] score : scores) {
      double[] ratios =
          forecasts.stream()
              .filter(row -> row[1].equals(score[0]) && row[2].equals(score[1]))
              .mapToDouble(row -> Double.parseDouble(row[4]) / Double.parseDouble(row[3]))
              .toArray();
      assertThat(ratios).hasSize(Integer.parseInt(score[2]));
      assertThat(Double.parseDouble(score[3]))
          .isCloseTo(
              DoubleStream.of(ratios)
                  .map(ratio -> ratio - Math.log(ratio) - 1)
                  .average()
                  .orElseThrow(),
              within(1e-12));
    }
    assertThat(run.out()).contains("22 sessions ahead");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("Value at risk", "Selling variance", "Alerts", "<figure")
        .doesNotContain("NaN", "http:", "https:");
  }

  @Test
  void aScheduledFitRunsOnEarlierSessionsOnly() throws IOException {
    Path out = folder.resolve("refit");

    Cli run =
        Cli.ok(
            "backtest",
            "--daily",
            daily,
            "--model",
            "fulop-li",
            "--test-from",
            "2021-08-02",
            "--refit-every",
            "1Y",
            "--max-likelihoods",
            100,
            "--out",
            out);

    assertThat(run.err())
        .contains("sessions through 2021-07-30", "failed its diagnostics and was not used");
    assertThat(Files.readString(out.resolve("report.html"))).contains("backtest-2021-08-02");
  }

  @Test
  void eachOfSeveralMarketsHasItsOwnCalendarAndParametersAndNeedsNoRealizedVariance()
      throws IOException {
    List<String> lines =
        Files.readAllLines(daily).stream()
            .map(line -> line.replaceFirst(",[^,]*(,[^,]*)$", "$1"))
            .toList();
    Files.write(folder.resolve("a.csv"), lines);
    Files.write(folder.resolve("b.csv"), lines.subList(0, 150));
    for (String symbol : List.of("a", "b")) {
      Files.writeString(
          folder.resolve(symbol + ".json"),
          """
          {"model": "fulop-li", "version": "for-%s", "parameters": {},
           "fitted_on": [{"symbol": "c", "from": "2020-01-01", "through": "2021-12-31"}]}
          """
              .formatted(symbol));
    }
    Path out = folder.resolve("several");

    Cli run =
        Cli.ok(
            "backtest",
            "--symbol=a,b",
            "--daily=" + folder.resolve("{symbol}.csv"),
            "--params=" + folder.resolve("{symbol}.json"),
            "--market=b=Asia/Tokyo,09:00-15:30",
            "--test-after=100",
            "--out=" + out);

    assertThat(rows(out.resolve("summary.csv"), "symbol,model,days"))
        .filteredOn(row -> row[1].equals("fulop-li"))
        .extracting(row -> row[0] + " " + row[2])
        .containsExactly("a 48", "b 27", "mean 75", "all 75");

    assertThat(out.resolve("b/report.html")).content().contains("for-b", "Value at risk");
    assertThat(run.out()).startsWith("Caveat:").contains("other markets");
    assertThat(run.err())
        .contains("no realized variance", "b.csv: its dates are taken as the sessions");
  }

  @ParameterizedTest
  @CsvSource({
    "2030-01-01, never, nothing to test on",
    "2020-01-01, never, nothing to learn from",
    "2021-07-01, 3w, such as 6m or 1y",
    "soon, never, --test-from"
  })
  void aTestThatCannotBeRunIsRefusedAndWritesNothing(String testFrom, String every, String cause) {
    Path out = folder.resolve("refused");

    Cli run =
        Cli.run(
            "backtest",
            "--daily",
            daily,
            "--model",
            "fulop-li",
            "--test-from",
            testFrom,
            "--refit-every",
            every,
            "--out",
            out);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(cause).hasLineCount(1);
    assertThat(out.resolve("scores.csv")).doesNotExist();
  }

  private static List<String[]> rows(Path file, String header) throws IOException {
    List<String> lines = Files.readAllLines(file);
    assertThat(lines.get(0)).startsWith(header);
    return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
  }
}
