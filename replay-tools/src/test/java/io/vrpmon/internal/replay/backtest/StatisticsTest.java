package io.vrpmon.internal.replay.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private static final LocalDate DAY = LocalDate.of(2020, 1, 1);

  @Test
  void aLognormalsScoresMatchThoseOfItsDraws() {
    Lognormal law = new Lognormal(0.04, 0.5);
    RandomStream random = new RandomStream(1);
    double[] draws =
        DoubleStream.generate(() -> 0.04 * Math.exp(Math.sqrt(0.5) * random.normal() - 0.25))
            .limit(400_000)
            .toArray();
    double outcome = 0.05;
    double crps =
        IntStream.range(1, draws.length)
            .mapToDouble(i -> Math.abs(draws[i] - outcome) - Math.abs(draws[i] - draws[i - 1]) / 2)
            .average()
            .orElseThrow();
    double density = (law.scores(outcome + 1e-6).pit() - law.scores(outcome - 1e-6).pit()) / 2e-6;

    assertThat(law.scores(outcome).crps()).isCloseTo(crps, withinPercentage(1));
    assertThat(law.scores(outcome).pit())
        .isCloseTo(DoubleStream.of(draws).filter(x -> x < outcome).count() / 4e5, within(0.003));
    assertThat(law.scores(outcome).logScore()).isCloseTo(Math.log(density), within(1e-5));
    assertThat(law.scores(law.quantile(0.95)).pit()).isCloseTo(0.95, within(1e-7));
  }

  @Test
  void dieboldMarianoKeepsItsSizeOnOverlappingErrorsOnlyWhenToldTheHorizon() {
    RandomStream random = new RandomStream(2);
    List<double[]> samples =
        Stream.generate(
                () -> {
                  double[] noise = DoubleStream.generate(random::normal).limit(1522).toArray();
                  return IntStream.range(0, 1500)
                      .mapToDouble(i -> Arrays.stream(noise, i, i + 22).sum())
                      .toArray();
                })
            .limit(400)
            .toList();

    assertThat(
            samples.stream()
                .filter(sample -> Math.abs(Comparison.statistic(sample, 22)) > 1.96)
                .count())
        .isBetween(10L, 42L);
    assertThat(
            samples.stream()
                .filter(sample -> Math.abs(Comparison.statistic(sample, 1)) > 1.96)
                .count())
        .isGreaterThan(50);
  }

  @Test
  void theBetterForecasterHasARatioUnderOneAndANegativeStatistic() {
    RandomStream random = new RandomStream(3);
    double[] outcomes = DoubleStream.generate(random::exponential).limit(500).toArray();
    DoubleFunction<List<Prediction>> always =
        level ->
            IntStream.range(0, 500)
                .mapToObj(i -> new Prediction(DAY.plusDays(i), level, 0, 1, outcomes[i], null))
                .toList();

    Comparison found = Comparison.of(always.apply(1), always.apply(0.5), 1);

    // For unit exponentials the two mean losses are Euler's constant, and that plus 1 - ln 2.
    assertThat(found.ratio()).isCloseTo(0.5772 / (1.5772 - Math.log(2)), within(0.06));
    assertThat(found.statistic()).isLessThan(-3);
    assertThat(found.pValue()).isLessThan(0.003);
  }

  @Test
  void exceptionsAreTestedForTheirNumberAndForRuns() {
    Exceptions spread = Exceptions.of(trials(day -> day % 30 == 10), 1, 0.99);
    Exceptions bunched = Exceptions.of(trials(day -> day >= 100 && day < 108), 1, 0.99);

    // Eight in 250 days at 1%: 2 (8 ln 3.2 + 242 ln(0.968 / 0.99)) = 7.73, a chi-square tail of
    // 0.0054.
    assertThat(spread.seen()).isEqualTo(8);
    assertThat(spread.ratePValue()).isCloseTo(0.0054, within(1e-4)).isEqualTo(bunched.ratePValue());
    assertThat(spread.shortfallRatio()).isCloseTo(1.5, within(1e-12));
    assertThat(spread.clusteringPValue()).isGreaterThan(0.4);
    assertThat(bunched.clusteringPValue()).isLessThan(1e-6);
  }

  @Test
  void aShortSwapEarnsTheStrikeLessTheNextThirtyDaysVariance() {
    List<Observation> days =
        IntStream.rangeClosed(0, 31)
            .mapToObj(i -> day(i, i == 0 || i == 31 ? -0.1 : 0.01))
            .toList();

    List<SwapTrade> trades = SwapTrade.all(days, Map.of(DAY, -0.01, DAY.plusDays(2), -0.01));

    assertThat(trades)
        .extracting(SwapTrade::date, SwapTrade::forecast)
        .containsExactly(org.assertj.core.api.Assertions.tuple(DAY, 0.01));
    assertThat(trades.get(0).payoff()).isCloseTo(0.04 - 0.0252, within(1e-12));
  }

  @Test
  void alertsAreScoredByTheShocksThatTheyWereOnFor() {
    List<Observation> days =
        IntStream.range(0, 10).mapToObj(i -> day(i, i == 2 || i == 8 ? -0.05 : -0.03)).toList();
    Set<LocalDate> firing = Set.of(DAY.plusDays(2), DAY.plusDays(3), DAY.plusDays(5));

    AlertScore score =
        AlertScore.of(days.stream().map(Observation::date).toList(), firing, Shock.all(days, DAY));

    assertThat(score).isEqualTo(new AlertScore(1, 1, 2, 1, 50.4, 0.3));
  }

  private static List<Exceptions.Trial> trials(Predicate<Integer> exception) {
    return IntStream.range(0, 250)
        .mapToObj(
            i ->
                new Exceptions.Trial(
                    DAY.plusDays(i),
                    new Output.TailRisk(0.99, 0.02, 0.03),
                    exception.test(i) ? 0.045 : 0))
        .toList();
  }

  private static Observation day(int index, double logReturn) {
    return Observation.empty(DAY.plusDays(index), Instant.EPOCH)
        .withReturn(logReturn)
        .withImplied(List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.04)));
  }
}
