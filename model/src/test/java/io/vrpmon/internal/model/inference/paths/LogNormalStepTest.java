package io.vrpmon.internal.model.inference.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogNormalStepTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-4, 0.04})
  void keepsTheExactMomentsThoughFellersConditionFails(double start) {
    double speed = 2;
    double level = 0.03;
    double volatility = 0.6;
    double decay = Math.exp(-speed * Units.SESSION);
    double mean = level + (start - level) * decay;
    double variance =
        volatility * volatility / speed * (1 - decay) * (start * decay + level * (1 - decay) / 2);
    FactorLaw law = LogNormalStep.over(Units.SESSION, speed, volatility).from(start, speed * level);

    double first = 0;
    double second = 0;
    for (double shock = -12; shock < 12; shock += 0.01) {
      double mass = 0.01 * StandardNormal.density(shock);
      first += mass * law.value(shock);
      second += mass * Math.pow(law.value(shock) - mean, 2);
    }

    assertThat(first).isCloseTo(mean, withinPercentage(1e-6));
    assertThat(second).isCloseTo(variance, withinPercentage(1e-6));
  }
}
