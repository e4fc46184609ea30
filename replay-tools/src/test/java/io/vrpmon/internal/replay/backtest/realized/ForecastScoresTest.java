package io.vrpmon.internal.replay.backtest.realized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.replay.report.Conclusion;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastScoresTest {
  private static final LocalDate DAY = LocalDate.of(2020, 1, 1);

  @ParameterizedTest
  @CsvSource({
    "0.9, 0.28, 900, UNCLEAR",
    "0.9, 0.01, 900, GOOD",
    "1.1, 0.01, 900, BAD",
    "1.1, 0.28, 900, UNCLEAR",
    "0.9, 0.01, 800, BAD"
  })
  void onlyALeadThatIsNoChanceWithSoundIntervalsIsGood(
      double ratio, double p, int coveredOfAThousand, Conclusion.Tone expected) {
    List<Prediction> made =
        IntStream.range(0, 1000)
            .mapToObj(
                i -> new Prediction(LocalDate.EPOCH, 1, 0, 2, i < coveredOfAThousand ? 1 : 3, null))
            .toList();
    Scores scores = new Scores("model", false, 1, made);

    assertThat(new Finding(scores, scores, new Comparison(ratio, 0, p)).conclusion().tone())
        .isEqualTo(expected);
  }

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
}
