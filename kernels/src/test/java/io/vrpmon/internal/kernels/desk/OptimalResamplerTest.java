package io.vrpmon.internal.kernels.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptimalResamplerTest {
  private static final double[] WEIGHTS = {0.02, 0.5, 0, 0.08, 0.25, 0.001, 0.049, 0.1};

  /** Each Gaussian carries its number as its excitation. */
  private static GaussianBank bank() {
    GaussianBank bank = new GaussianBank(WEIGHTS.length);
    bank.start(WEIGHTS.length, new double[Slot.FACTORS], new double[Slot.FACTORS], 0);
    for (int i = 0; i < WEIGHTS.length; i++) {
      bank.weight[i] = WEIGHTS[i];
      bank.excitation[i] = i;
    }
    return bank;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 6, 20})
  void eachGaussianKeepsItsWeightOnAverageAndIsNeverKeptTwice(int limit) {
    int draws = 10_000;
    double[] average = new double[WEIGHTS.length];
    GaussianBank kept = new GaussianBank(limit);
    for (int draw = 0; draw < draws; draw++) {
      new OptimalResampler(limit).resample(bank(), (draw + 0.5) / draws, kept);
      assertThat(Arrays.copyOf(kept.excitation, kept.size()))
          .hasSizeLessThanOrEqualTo(limit)
          .doesNotHaveDuplicates();
      for (int i = 0; i < kept.size(); i++) {
        average[(int) kept.excitation(i)] += kept.weight(i) / draws;
      }
    }
    assertThat(average).containsExactly(WEIGHTS, within(2.0 / draws));
  }

  @Test
  void withRoomToSpareItThinsOnlyTheVeryLight() {
    GaussianBank kept = new GaussianBank(20);
    new OptimalResampler(20).resample(bank(), 0.5, kept);
    assertThat(Arrays.copyOf(kept.weight, kept.size()))
        .containsExactly(Arrays.stream(WEIGHTS).filter(weight -> weight > 0.01).toArray());
  }
}
