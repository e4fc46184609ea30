package io.vrpmon.internal.replay.backtest.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RiskScoresTest {
  private static final LocalDate DAY = LocalDate.of(2020, 1, 1);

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
        .containsExactly(org.assertj.core.api.Assertions.tuple(DAY, 100 / (2 * 20.0)));
    assertThat(trades.get(0).payoff()).isCloseTo((400 - 252) / (2 * 20.0), within(1e-12));
  }

  @Test
  void alertsAreScoredByTheShocksThatTheyWereOnFor() {
    List<Observation> days =
        IntStream.range(0, 10)
            .mapToObj(i -> day(i, i == 2 ? 0.05 : i == 8 ? -0.05 : -0.03))
            .toList();
    Set<LocalDate> firing = Set.of(DAY.plusDays(2), DAY.plusDays(3), DAY.plusDays(5));

    AlertScore score = AlertScore.of(MarketDay.all(days), firing);

    assertThat(score).isEqualTo(new AlertScore(1, 1, 2, 1, 50.4, 0.3));
  }

  @Test
  void theSpikeAlertIsScoredAtShocksOfEitherSignAndOnTheirEves() {
    double[] returns = {0, 0.001, 0.05, -0.05, 0.001, 0.001, 0.035, 0.001, -0.05, 0.001, 0.001};
    List<MarketDay> days =
        MarketDay.all(IntStream.range(0, 11).mapToObj(i -> day(i, returns[i])).toList());
    Map<Integer, ScoredDay.Spike> on =
        Map.of(2, ScoredDay.Spike.STARTED, 3, ScoredDay.Spike.STILL_ON);
    double[] scores = {1, 3, 9, 5, 3, 3, 2, 1, 1, 1, 99};

    DayScores found =
        new DayScores(
            IntStream.range(0, 11)
                .mapToObj(
                    i ->
                        new ScoredDay(
                            days.get(i),
                            0.03,
                            i < 2 ? 0.01 : -0.01,
                            scores[i],
                            4 * i - 4,
                            on.getOrDefault(i, ScoredDay.Spike.OFF)))
                .toList());

    assertThat(found.shocks()).isEqualTo(3);
    assertThat(found.shocksAlerted()).isCloseTo(2 / 3.0, within(1e-12));
    assertThat(found.alertStartsPerYear()).isCloseTo(252 / 11.0, within(1e-12));
    assertThat(found.shockLift()).isCloseTo(0.5 / 0.3, within(1e-12));
    assertThat(found.largeMoveLift()).isCloseTo(0.5 / 0.4, within(1e-12));
    // The eves score 3, 9, 3 and 1, and the other days 1, 5, 3, 2, 1 and 1.
    assertThat(found.areaUnderRoc()).isCloseTo((4.5 + 6 + 4.5 + 1.5) / 24, within(1e-12));
    assertThat(found.plausibleRiskAversionShare()).isCloseTo(8 / 11.0, within(1e-12));
    assertThat(found.positivePremiumShare()).isCloseTo(2 / 11.0, within(1e-12));
    assertThat(found.qlikeRatio()).as("no month is over").isNaN();
  }

  @Test
  void scaledImpliedVarianceUsesOnlyMonthsThatAreOver() {
    List<MarketDay> days =
        MarketDay.all(
            IntStream.range(0, 330).mapToObj(i -> day(i, i <= 300 ? 0.01 : 0.02)).toList());

    assertThat(days.get(269).scaledImplied()).isNaN();
    assertThat(days.get(300).outcome()).isCloseTo(0.1008, within(1e-12));
    assertThat(days.get(300).scaledImplied()).isCloseTo(0.0252, within(1e-12));
    assertThat(days.get(301).scaledImplied()).isGreaterThan(0.02521);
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
