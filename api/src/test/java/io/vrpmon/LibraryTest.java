package io.vrpmon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
  private static final LocalDate START = LocalDate.of(2021, 1, 4);
  private static final SampleMarket MARKET = SampleMarket.of(START, 120, 1);
  private static final History HISTORY = MARKET.history("SPX");
  private static final Model MODEL = Models.named("fulop-li").withParticles(32);
  private static final Model HESTON = Models.named("dufays-sv").withParticles(64);

  @TempDir Path folder;

  @Test
  void aHistoryFromArraysIsTheOneFromAFile() throws IOException {
    History read = History.read(MARKET.write(folder.resolve("spx.csv"), 120));

    assertThat(HISTORY.market.sessions()).isEqualTo(read.market.sessions());
    assertThat(read.dates()).isEqualTo(MARKET.dates());
    assertThat(
            read.since(MARKET.dates().get(5)).until(MARKET.dates().get(5)).columns().get("return"))
        .containsExactly(
            new double[] {Math.log(MARKET.closes()[5] / MARKET.closes()[4])}, within(1e-14));
  }

  @Test
  void aReaderJoinsPublishersFilesAndTakesTheAnswersThatTheyLeaveOpen() throws IOException {
    Path prices =
        Files.writeString(
            folder.resolve("p.csv"), "Date,A,B\n03/01/2024,1,100\n04/01/2024,1,110\n");
    Path index =
        Files.writeString(folder.resolve("i.csv"), "date,value\n2024-01-03,0.2\n2024-01-04,0.25\n");

    Columns read =
        History.reader("X")
            .series("close", prices)
            .column("B")
            .series("iv_30d", index)
            .unit("iv", "annual-volatility")
            .dateOrder("day-first")
            .read()
            .columns();

    assertThat(read.labels("date")).containsExactly("2024-01-03", "2024-01-04");
    assertThat(read.get("return")[1]).isCloseTo(Math.log(1.1), within(1e-14));
    assertThat(read.get("iv_30d")).containsExactly(new double[] {20, 25}, within(1e-12));
  }

  @Test
  void theDatesOfArraysAreTheSessionsSoNoReturnIsLostOverAHoliday() {
    History history =
        History.builder("X", List.of(START, START.plusDays(9)))
            .column("close", new double[] {100, 90})
            .build();

    assertThat(history.columns().get("return")[1]).isCloseTo(Math.log(0.9), within(1e-14));
  }

  @Test
  void whatCannotBeUsedIsRefusedWithItsCause() {
    HistoryBuilder builder = History.builder("X", List.of(START, START.plusDays(1)));
    Map<String, Runnable> mistakes =
        Map.of(
            "must ascend", () -> History.builder("X", List.of(START, START)),
            "1 values for 2 dates", () -> builder.column("close", new double[] {1}),
            "state the unit", () -> builder.column("iv_30d", new double[] {0.2, 0.2}),
            "a price must be positive", () -> builder.column("close", new double[] {1, -1}),
            "not 'vix'", () -> builder.column("vix", new double[] {20, 20}),
            "unknown parameter 'rh'", () -> MODEL.with("rh", 0),
            "no closed session", () -> MODEL.filter(HISTORY.until(LocalDate.EPOCH)),
            "no column 'vrp_45'", () -> MODEL.filter(HISTORY).premium(45),
            "no such file", () -> History.read(folder.resolve("absent.csv")));

    mistakes.forEach(
        (cause, mistake) ->
            assertThatThrownBy(mistake::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause));
  }

  @Test
  void filteringAndSmoothingFollowTheTrueVarianceOfASimulation() {
    SimulatedHistory simulated = MODEL.simulate(START, 200);
    double[] truth = simulated.columns().get("true_variance");

    FilterResult filtered = MODEL.withParticles(256).filter(simulated.history());
    double[] smoothed =
        MODEL.smooth(simulated.history().until(filtered.dates().get(39))).get("variance");

    assertThat(relativeError(filtered.variance().mean(), truth)).isLessThan(0.2);
    assertThat(relativeError(smoothed, truth)).isLessThan(0.2);
    assertThat(smoothed).hasSize(40);
    assertThat(filtered.columns().get("warming_up")).startsWith(1).endsWith(0);
    assertThat(filtered.premium(30).mean()[199])
        .isCloseTo(
            filtered.expectedVariance(30)[199] - filtered.impliedVariance(30)[199], within(1e-12));
  }

  @Test
  void densitiesComeOnlyWhenAskedFor() {
    History week = HISTORY.until(MARKET.dates().get(4));

    Columns returns =
        MODEL.withForecastPaths(1024).filter(week).forecasts().where("target", "return");

    assertThat(MODEL.filter(week).forecasts().size()).isZero();
    assertThat(returns.get("horizon_sessions")).startsWith(1, 5, 22);
    assertThat(returns.get("var99")[0]).isCloseTo(-returns.get("q01")[0], within(1e-12));
    assertThat(returns.names()).contains("q025", "q10", "es975");
  }

  @Test
  void expectedVarianceAtAStateIsHestonsClosedForm() {
    Model model = HESTON.with(Map.of("kappa", 2.0, "theta", 0.04));

    Columns term = model.at(Map.of("v", 0.09)).termStructure(6);

    assertThat(term.get("expected_variance")[0])
        .isCloseTo(0.04 + 0.05 * (1 - Math.exp(-1)), within(1e-12));
    assertThat(HESTON.parameters().get("kappa")).isNotEqualTo(2.0);
  }

  @Test
  void aLiveMonitorGoesOnFromItsHistoryAsFilteringTheWholeWould() {
    LiveMonitor live = MODEL.monitor(HISTORY.until(MARKET.dates().get(99)));
    assertThat(live.poll().dates()).isEmpty();

    for (int day = 100; day < 120; day++) {
      LocalDate date = MARKET.dates().get(day);
      // The close comes before the index's last value, as it does in New York.
      live.close(date, MARKET.closes()[day]);
      live.implied(live.closingTime(date).plusSeconds(900), 30, MARKET.vix()[day]);
    }
    live.endSession(MARKET.dates().get(119));
    FilterResult fed = live.poll();

    assertThat(fed.dates()).isEqualTo(MARKET.dates().subList(100, 120));
    assertThat(fed.warnings()).isEmpty();
    assertThat(fed.premium(30).mean())
        .containsExactly(
            Arrays.copyOfRange(MODEL.filter(HISTORY).premium(30).mean(), 100, 120), within(1e-10));
  }

  @Test
  void ticksGiveNowcastsAndAnEventThatIsLeftOutIsTold() {
    LocalDate today = MARKET.dates().get(100);
    LiveMonitor live = MODEL.monitor(HISTORY.until(MARKET.dates().get(99)), Duration.ofHours(1));
    Instant open = live.closingTime(today).minus(Duration.ofMinutes(390));

    for (int minute = 0; minute <= 120; minute++) {
      live.tick(open.plusSeconds(60L * minute), MARKET.closes()[99] * (1 + 1e-4 * (minute % 3)));
    }
    live.advanceTo(open.plusSeconds(7200));
    live.tick(open.plusSeconds(7300), -1);
    FilterResult seen = live.poll();

    assertThat(seen.columns().get("final")).containsExactly(0, 0);
    assertThat(seen.variance().mean()[1]).isPositive();
    assertThat(seen.warnings()).singleElement().asString().contains("the price must be positive");
  }

  @Test
  void aFitNeedsNoJCudaAndItsFileIsRefusedInABacktestOfTheSameDates() {
    List<String> notes = new ArrayList<>();
    Calibrator calibrator =
        new Calibrator()
            .method("laplace")
            .fix("kappa", "sigma", "eta_s", "rho", "eta_v")
            .threads(1)
            .onNote(notes::add);
    History returns =
        History.builder("SPX", MARKET.dates()).column("close", MARKET.closes()).build();
    Path file = folder.resolve("fit.json");

    Fit fit = calibrator.fit(HESTON, returns);
    fit.write(file);
    Model read = Models.read(file, warning -> {});

    assertThat(notes).containsExactly("using the CPU: JCuda is not on the class path");
    assertThat(fit.estimates().labels("parameter")).containsExactly("theta");
    assertThat(read.parameters())
        .isEqualTo(fit.model().parameters())
        .isNotEqualTo(HESTON.parameters());
    assertThatThrownBy(() -> read.backtest(MARKET.history("RENAMED"), MARKET.dates().get(100)))
        .hasMessageContaining("have seen the test");
    BacktestResult elsewhere =
        Backtest.after(60)
            .add(SampleMarket.of(START, 120, 2).history("OTHER"), read.withParticles(64))
            .withoutDensities()
            .run();
    assertThat(elsewhere.hindsight()).singleElement().asString().contains("other markets");
    assertThat(elsewhere.summary().where("model", "dufays-sv").get("days"))
        .containsExactly(120 - 61 - 21);
  }

  private static double relativeError(double[] found, double[] truth) {
    return IntStream.range(0, found.length).mapToDouble(i -> Math.abs(found[i] - truth[i])).sum()
        / Arrays.stream(truth, 0, found.length).sum();
  }
}
