package io.vrpmon.internal.model.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantilesTest {
  @Test
  void eachValueStandsAtTheMiddleOfItsShare() {
    double[] sorted = {1, 2, 4, 8};
    assertThat(
            DoubleStream.of(0, 0.125, 0.25, 0.5, 0.625, 0.8125, 1)
                .map(level -> equallyWeighted(sorted, level))
                .toArray())
        .containsExactly(1, 1, 1.5, 3, 4, 7, 8);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 100})
  void theMedianOfUnsortedValuesIsTheInterpolatedOne(int count) {
    double[] values = DoubleStream.generate(new RandomStream(count)::normal).limit(count).toArray();
    double[] before = values.clone();
    assertThat(Quantiles.median(values))
        .isCloseTo(equallyWeighted(Arrays.stream(values).sorted().toArray(), 0.5), within(1e-15));
    assertThat(values).containsExactly(before);
  }

  @Test
  void aBandOfOrderStatisticsLeavesAsManyValuesOutOnEachSide() {
    double[] hundred = IntStream.rangeClosed(1, 100).asDoubleStream().toArray();
    assertThat(
            IntStream.of(0, 5, 50, 95, 100)
                .mapToDouble(percent -> Quantiles.orderStatistic(hundred, percent))
                .toArray())
        .containsExactly(1, 6, 51, 95, 100);
  }

  @Test
  void anOrderStatisticIsUnmovedByAnInfiniteNeighbour() {
    double[] sorted = {Double.NEGATIVE_INFINITY, 3};
    assertThat(Quantiles.orderStatistic(sorted, 50)).isEqualTo(3);
  }

  private static double equallyWeighted(double[] sorted, double level) {
    double[] middles = IntStream.range(0, sorted.length).mapToDouble(i -> i + 0.5).toArray();
    return Quantiles.interpolated(sorted, middles, level * sorted.length);
  }
}
