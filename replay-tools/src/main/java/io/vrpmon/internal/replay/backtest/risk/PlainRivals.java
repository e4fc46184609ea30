package io.vrpmon.internal.replay.backtest.risk;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The lines of arithmetic that a model's expected variance and intensity must beat. */
public final class PlainRivals {
  public static final String SCALED_IMPLIED = "scaled-implied";
  public static final String PAST_SQUARES = "past-squares";
  public static final String PAST_COUNT = "past-count";

  private static final double HALF_LIFE_SESSIONS = 5;

  private PlainRivals() {}

  /** By name, what each said on the days from the given position on. */
  public static Map<String, List<ScoredDay>> of(List<MarketDay> days, int firstTest) {
    Map<String, List<ScoredDay>> rivals = new LinkedHashMap<>();
    List<MarketDay> tested = days.subList(firstTest, days.size());
    if (tested.stream().anyMatch(day -> day.scaledImplied() > 0)) {
      rivals.put(
          SCALED_IMPLIED,
          tested.stream().map(day -> ScoredDay.expecting(day, day.scaledImplied())).toList());
    }
    rivals.put(PAST_SQUARES, averaging(days, firstTest, move -> move * move));
    rivals.put(
        PAST_COUNT,
        averaging(
            days, firstTest, move -> Math.abs(move) > MarketDay.MIN_LARGE_DEVIATIONS ? 1 : 0));
    return rivals;
  }

  private static List<ScoredDay> averaging(
      List<MarketDay> days, int firstTest, DoubleUnaryOperator ofMove) {
    double[] scores =
        ExponentialAverage.of(
            days.stream()
                .mapToDouble(MarketDay::move)
                .map(move -> Double.isNaN(move) ? move : ofMove.applyAsDouble(move))
                .toArray(),
            HALF_LIFE_SESSIONS);
    return IntStream.range(firstTest, days.size())
        .mapToObj(i -> ScoredDay.ranking(days.get(i), scores[i]))
        .toList();
  }
}
