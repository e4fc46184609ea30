package io.vrpmon.internal.model.monitor.explanation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ShapleyTest {
  /** The definition itself: a cause's gain over those before it, averaged over all 120 orders. */
  @Test
  void aValueIsTheMeanGainOverAllOrders() {
    int causes = 5;
    RandomStream random = new RandomStream(1);
    double[] effects = DoubleStream.generate(random::uniform).limit(1 << causes).toArray();
    double[] gains = new double[causes];
    addGains(effects, 0, 1, gains);

    for (int cause = 0; cause < causes; cause++) {
      assertThat(Shapley.value(cause, causes, set -> effects[set]))
          .isCloseTo(gains[cause], within(1e-14));
    }
  }

  private static void addGains(double[] effects, int earlier, double chance, double[] gains) {
    double each = chance / (gains.length - Integer.bitCount(earlier));
    for (int next = 0; next < gains.length; next++) {
      if ((earlier >> next & 1) == 0) {
        gains[next] += each * (effects[earlier | 1 << next] - effects[earlier]);
        addGains(effects, earlier | 1 << next, each, gains);
      }
    }
  }
}
