package io.vrpmon.internal.model.inference.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.RandomStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainStatisticsTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9})
  void theEffectiveSizeOfAnAutoregressionIsItsClosedForm(double correlation) {
    double[][] chains = chains(correlation, (chain, x) -> x);

    assertThat(ChainStatistics.effectiveSize(chains))
        .isCloseTo(20_000 * (1 - correlation) / (1 + correlation), withinPercentage(20));
    assertThat(ChainStatistics.rHat(chains)).isLessThan(1.01);
  }

  @Test
  void rHatSeesAChainThatIsShiftedOrWider() {
    assertThat(ChainStatistics.rHat(chains(0, (chain, x) -> chain == 0 ? x + 1.5 : x)))
        .isGreaterThan(1.1);
    assertThat(ChainStatistics.rHat(chains(0, (chain, x) -> chain == 0 ? 4 * x : x)))
        .isGreaterThan(1.1);
  }

  @Test
  void chainsThatNeverMoveAreWorthNothing() {
    double[][] stuck = chains(0, (chain, x) -> 3);

    assertThat(ChainStatistics.effectiveSize(stuck)).isZero();
    assertThat(ChainStatistics.rHat(stuck)).isInfinite();
  }

  private static double[][] chains(
      double correlation, java.util.function.DoubleBinaryOperator shown) {
    RandomStream random = new RandomStream(1);
    double[][] chains = new double[4][5000];
    for (int c = 0; c < chains.length; c++) {
      double x = 0;
      for (int i = 0; i < chains[c].length; i++) {
        x = correlation * x + random.normal();
        chains[c][i] = shown.applyAsDouble(c, x);
      }
    }
    return chains;
  }
}
