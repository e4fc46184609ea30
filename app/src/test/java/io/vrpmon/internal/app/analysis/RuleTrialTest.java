package io.vrpmon.internal.app.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class RuleTrialTest {
  private static final String RICH = "--rule=name=rich,figure=percentile,horizon=60,above=70";

  @TempDir private Path folder;
  private Path market;
  private List<String> dates;

  @BeforeEach
  void simulate() throws IOException {
    market = folder.resolve("sim.csv");
    Cli.ok("simulate", "--days=90", "--out", market);
    dates = Files.readAllLines(market).stream().skip(1).map(row -> row.split(",", 2)[0]).toList();
  }

  private Cli replay(String from, Object... options) {
    List<Object> words =
        new java.util.ArrayList<>(
            List.of(
                "replay",
                "--daily",
                market,
                "--horizons=30",
                "--from",
                from,
                "--out",
                folder.resolve("out")));
    words.addAll(List.of(options));
    return Cli.ok(words.toArray());
  }

  private List<String> alerts(String rule) throws IOException {
    return Files.readAllLines(folder.resolve("out/alerts.csv")).stream()
        .filter(row -> row.contains("," + rule + ","))
        .toList();
  }

  @Test
  void replayAndBacktestCountTheSameEpisodesOfARule() throws IOException {
    String said = replay(dates.get(30), "--paths=0", RICH).out().strip();
    long starts =
        alerts("rich").stream()
            .filter(row -> row.contains(",firing,") && row.compareTo(dates.get(30)) > 0)
            .count();

    Cli backtest =
        Cli.ok(
            "backtest",
            "--daily",
            market,
            "--test-from",
            dates.get(30),
            "--no-densities",
            RICH,
            "--out",
            folder.resolve("test"));

    assertThat(starts).isGreaterThan(1);
    assertThat(said).startsWith("The rule rich on desk fired " + starts + " times");
    assertThat(backtest.out()).contains(said);
    assertThat(folder.resolve("test/report.html")).content().contains("rich");
  }

  @Test
  void aLossLimitIsTriedOnASwapOfThePastAndARuleWithNoFigureIsNamed() throws IOException {
    Cli run =
        replay(
            dates.get(10),
            "--to=" + dates.get(16),
            "--paths=256",
            "--swap=id=a,vega=-100000,strike=19,start=%s,expiry=%s"
                .formatted(dates.get(12), dates.get(14)),
            "--rule=name=limit,figure=position.var99,above=-1e9",
            "--rule=figure=details.nonesuch,above=0");

    assertThat(alerts("limit/a")).hasSize(2);
    assertThat(alerts("limit/a").get(0)).startsWith(dates.get(12));
    assertThat(alerts("limit/a").get(1)).startsWith(dates.get(15)).contains("the book is empty");
    assertThat(run.out()).contains("The rule details.nonesuch was never tried");
  }
}
