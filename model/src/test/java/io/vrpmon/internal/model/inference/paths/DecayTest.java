package io.vrpmon.internal.model.inference.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.inference.processes.LinearDrift;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecayTest {
  @ParameterizedTest
  @CsvSource({
    "0,0",
    "3,3",
    "3,3.000000001",
    "1e-9,40",
    "-2,2",
    "0.999,1.001",
    "-7,-0.4",
    "200,0.3"
  })
  void matchesTheMatrixExponentialAtEqualZeroAndNegativeRates(double first, double second) {
    double[] average =
        LinearDrift.over(new double[][] {{-first, 1, 0}, {0, -second, 1}, {0, 0, 0}}, 1)
            .average()[0];

    assertThat(Decay.convolve(0, first)).isCloseTo(average[0], withinPercentage(1e-10));
    assertThat(Decay.convolve(0, first, second)).isCloseTo(average[1], withinPercentage(1e-10));
    assertThat(Decay.convolve(0, 0, first, second)).isCloseTo(average[2], withinPercentage(1e-10));
  }
}
