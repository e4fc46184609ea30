package io.vrpmon.internal.model.inference.processes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.StandardNormal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SquareRootStepTest {
  /** Feller's condition fails 300-fold here. The moments are integrated over the shock. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-4, 0.02, 1, 10, 100})
  void hasTheExactMeanAndVariance(double start) {
    double speed = 7.6;
    double level = 0.022;
    double volatility = 10;
    double decay = Math.exp(-speed / 252);
    SquareRootStep.Latent latent =
        new SquareRootStep(speed * level, speed, volatility, 1.0 / 252).from(start);
    double first = 0;
    double second = 0;
    for (double z = -9; z < 9; z += 1e-3) {
      first += 1e-3 * StandardNormal.density(z) * latent.next(z);
      second += 1e-3 * StandardNormal.density(z) * latent.next(z) * latent.next(z);
    }
    double variance =
        volatility * volatility * (1 - decay) / speed * (start * decay + level * (1 - decay) / 2);
    assertThat(first).isCloseTo(level + (start - level) * decay, withinPercentage(0.01));
    assertThat(second - first * first).isCloseTo(variance, withinPercentage(0.01));
  }

  @Test
  void zeroAbsorbsWhenNothingFlowsIn() {
    assertThat(new SquareRootStep(0, 1, 1, 0.004).from(0).next(3)).isZero();
  }
}
