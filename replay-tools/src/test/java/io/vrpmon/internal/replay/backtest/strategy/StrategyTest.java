package io.vrpmon.internal.replay.backtest.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.replay.backtest.risk.MarketDay;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StrategyTest {
  /** Days with an implied volatility of 20.5, after which this much is realized. */
  private static List<MarketDay> days(int count, IntToDoubleFunction realizedPoints) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new MarketDay(
                    LocalDate.EPOCH.plusDays(i),
                    0,
                    0.205 * 0.205,
                    0,
                    0,
                    0,
                    Math.pow(realizedPoints.applyAsDouble(i) / 100, 2),
                    Double.NaN,
                    252))
        .toList();
  }

  @Test
  void profitDrawdownAndTailAreAsWorkedOutByHand() {
    // At a strike of 20, a realized 10 earns 7.5 and a realized 40 loses 30.
    Strategy always = Strategy.always(days(100, i -> i >= 50 && i < 54 ? 40 : 10), 0, 0.5);

    StrategyScore score = StrategyScore.of(always, always);

    assertThat(score.perTrade().value()).isCloseTo(6, within(1e-9));
    assertThat(score.yearly().value()).isCloseTo(72, within(1e-9));
    assertThat(score.drawdown().value()).isCloseTo(120.0 / 21, within(1e-9));
    assertThat(score.shortfall().value()).isCloseTo((120 - 7.5) / 5, within(1e-9));
    assertThat(score.worstLoss()).isCloseTo(30, within(1e-9));
    assertThat(score.perTrade().error()).as("too few days for an error").isNaN();
  }

  @Test
  void aDecisionKnowsNothingOfLaterSignals() {
    double[] signals = new Random(1).doubles(400, -1, 6).toArray();
    double[] otherFuture = signals.clone();
    Arrays.fill(otherFuture, 300, 400, 50);
    List<MarketDay> days = days(400, i -> 15);

    List<Strategy.Decision> decisions = Strategy.bySignal("s", signals, days, 200, 0.5).decisions();

    assertThat(Strategy.bySignal("s", otherFuture, days, 200, 0.5).decisions().subList(0, 100))
        .isEqualTo(decisions.subList(0, 100));
    assertThat(decisions).allMatch(day -> day.sold() ? day.signal() > 2 : day.signal() < 3.2);
  }

  @Test
  void theErrorAllowsForTheOverlap() {
    double[] squares = new Random(2).doubles(6021, 0, 800).toArray();
    Strategy always =
        Strategy.always(
            days(6000, i -> Math.sqrt(Arrays.stream(squares, i, i + 21).sum() / 21)), 0, 0.5);

    // The mean of overlapping means is the mean of the days; independence would give a fifth.
    double exact = 800 / Math.sqrt(12 * 6000) / 40;
    assertThat(StrategyScore.of(always, always).perTrade().error())
        .isCloseTo(exact, withinPercentage(25));
  }

  /** Of 200 trials, the 5% test should reject 10; plain least squares rejects over half. */
  @Test
  void theRegressionRaisesFewFalseAlarmsAndFindsATrueSlope() {
    Random random = new Random(3);
    int alarms = 0;
    double slopes = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] signals = new double[1000];
      double[] noise = new double[1000];
      double[] foretold = new double[1000];
      for (int t = 1; t < 1000; t++) {
        signals[t] = 0.97 * signals[t - 1] + random.nextGaussian();
        noise[t] = 0.01 * random.nextGaussian();
        foretold[t] = noise[t] + 0.001 * signals[t - 1];
      }
      ReturnRegression none = ReturnRegression.of("s", signals, noise, 21, 252).orElseThrow();
      alarms += Math.abs(none.slope()) > 1.96 * none.error() ? 1 : 0;
      slopes += ReturnRegression.of("s", signals, foretold, 1, 252).orElseThrow().slope() / 200;
    }
    assertThat(alarms).isBetween(3, 20);
    assertThat(slopes).isCloseTo(25.2, withinPercentage(3));
  }
}
