package io.vrpmon.internal.model.monitor.forecasts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.testing.Average;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class LatticeStreamTest {
  /** Each bound is four standard errors. */
  @Test
  void onePathsDrawsAreIndependentAndNormal() {
    LatticeStream stream = new LatticeStream(1);
    Average square = new Average();
    Average fourth = new Average();
    for (int session = 0; session < 40_000; session++) {
      stream.beginSession(session % LatticeStream.PHASES, 0, new double[0]);
      stream.moveTo(300, 0);
      double sum = 0;
      for (int draw = 0; draw < 9; draw++) {
        sum += stream.normal() / 3;
      }
      square.add(sum * sum);
      fourth.add(sum * sum * sum * sum);
    }
    assertThat(square.mean()).isCloseTo(1, within(4 * square.standardError()));
    assertThat(fourth.mean()).isCloseTo(3, within(4 * fourth.standardError()));
  }

  /** All 8,192 levels are used once, so what is left is the table's own error. */
  @Test
  void widenedDrawsAndOversampledEventsAreWeighedBackToTheirProbabilities() {
    double[] weights = new double[8192];
    Arrays.fill(weights, 1.0 / weights.length);
    LatticeStream stream = new LatticeStream(2);
    stream.beginSession(0, 0.5, weights);
    stream.widenFirstDraw();
    double[] row = new double[weights.length];
    stream.normalsOfAll(0, row, row.length);
    assertThat(weightOver(2.3263, row, weights)).isCloseTo(0.01, within(5e-5));

    Arrays.fill(weights, 1.0 / weights.length);
    Arrays.fill(row, 1.0 / 1024);
    stream.occurOfAll(1, row, row.length);
    assertThat(Arrays.stream(row).sum()).isEqualTo(128);
    assertThat(weightOver(0.5, row, weights)).isCloseTo(1.0 / 1024, within(1e-12));
  }

  private static double weightOver(double limit, double[] values, double[] weights) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += values[i] > limit ? weights[i] : 0;
    }
    return sum;
  }
}
