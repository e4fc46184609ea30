package io.vrpmon.internal.replay.backtest.strategy;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.replay.backtest.strategy.Strategy.Decision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A strategy's results, in volatility points for a vega of 1. Neighbouring swaps share most of
 * their returns, so the errors come from resampling whole blocks of days (Politis and Romano,
 * 1992).
 *
 * @param edge the profit of a trade, less that of always selling
 * @param yearly the profit of a year, when each close sells its share of a month's vega
 * @param drawdown the deepest fall of that book's settled profit
 * @param shortfall the mean loss of the worst 5% of the trades
 */
record StrategyScore(
    String name,
    int trades,
    Estimate perTrade,
    Estimate edge,
    Estimate yearly,
    Estimate drawdown,
    Estimate shortfall,
    double worstLoss) {
  /** Three times a swap's life, which also keeps most of a turbulent spell together. */
  private static final int BLOCK_DAYS = 63;

  /** With fewer blocks than this, resampling them would understate the error. */
  private static final int MIN_BLOCKS = 4;

  private static final int RESAMPLES = 400;
  private static final double TAIL = 0.05;

  /** A figure and its standard error. */
  record Estimate(double value, double error) {}

  /** Both strategies have decided on the same days. */
  static StrategyScore of(Strategy strategy, Strategy always) {
    List<Decision> own = strategy.decisions();
    List<int[]> samples = samples(own.size());
    double month = own.stream().mapToInt(Decision::sessions).average().orElse(1);
    ToDoubleFunction<int[]> perTrade = days -> mean(trades(own, days));
    return new StrategyScore(
        strategy.name(),
        (int) trades(own, samples.get(0)).count(),
        estimate(samples, perTrade),
        estimate(
            samples, days -> perTrade.applyAsDouble(days) - mean(trades(always.decisions(), days))),
        estimate(samples, days -> 12 * mean(profits(own, days))),
        estimate(samples, days -> drawdown(profits(own, days).toArray()) / month),
        estimate(samples, days -> shortfall(trades(own, days).sorted().toArray())),
        -trades(own, samples.get(0)).min().orElse(Double.NaN));
  }

  /** The days as they were, and then each resample of them. */
  private static List<int[]> samples(int days) {
    List<int[]> samples = new ArrayList<>();
    samples.add(IntStream.range(0, days).toArray());
    RandomStream random = new RandomStream(days);
    for (int n = 0; n < RESAMPLES && days >= MIN_BLOCKS * BLOCK_DAYS; n++) {
      int[] sample = new int[days];
      for (int i = 0; i < days; i++) {
        sample[i] = i % BLOCK_DAYS == 0 ? random.below(days) : (sample[i - 1] + 1) % days;
      }
      samples.add(sample);
    }
    return samples;
  }

  private static Estimate estimate(List<int[]> samples, ToDoubleFunction<int[]> figure) {
    double[] resampled =
        samples.stream().skip(1).mapToDouble(figure).filter(Double::isFinite).toArray();
    double centre = mean(Arrays.stream(resampled));
    double variance = mean(Arrays.stream(resampled).map(one -> (one - centre) * (one - centre)));
    return new Estimate(
        figure.applyAsDouble(samples.get(0)),
        resampled.length < 2 ? Double.NaN : Math.sqrt(variance));
  }

  private static DoubleStream profits(List<Decision> decisions, int[] days) {
    return Arrays.stream(days).mapToDouble(day -> decisions.get(day).profit());
  }

  private static DoubleStream trades(List<Decision> decisions, int[] days) {
    return profits(
        decisions, Arrays.stream(days).filter(day -> decisions.get(day).sold()).toArray());
  }

  private static double mean(DoubleStream values) {
    return values.average().orElse(Double.NaN);
  }

  private static double drawdown(double[] profits) {
    double belowPeak = 0;
    double deepest = 0;
    for (double profit : profits) {
      belowPeak = Math.max(0, belowPeak - profit);
      deepest = Math.max(deepest, belowPeak);
    }
    return deepest;
  }

  private static double shortfall(double[] sorted) {
    return -mean(Arrays.stream(sorted).limit((long) Math.ceil(TAIL * sorted.length)));
  }
}
