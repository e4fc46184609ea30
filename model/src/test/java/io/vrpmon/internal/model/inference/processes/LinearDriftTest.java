package io.vrpmon.internal.model.inference.processes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearDriftTest {
  /** x follows y at the speed at which y decays, so that x(t) = t exp(-k t) from x = 0, y = 1. */
  @ParameterizedTest
  @ValueSource(doubles = {40, 1.25, 0, -0.5})
  void equalZeroAndNegativeSpeedsGiveTheLimitToFullPrecision(double speed) {
    LinearDrift year = LinearDrift.over(new double[][] {{-speed, 1}, {0, -speed}}, 1);
    double average = speed == 0 ? 0.5 : (1 - (1 + speed) * Math.exp(-speed)) / (speed * speed);
    assertThat(year.terminal()[0][1]).isCloseTo(Math.exp(-speed), withinPercentage(1e-11));
    assertThat(year.average()[0][1]).isCloseTo(average, withinPercentage(1e-11));
    assertThat(year.average()[1][1])
        .isCloseTo(LinearDrift.averageDecay(speed), withinPercentage(1e-11));
  }
}
