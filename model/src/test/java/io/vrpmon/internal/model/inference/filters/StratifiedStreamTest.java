package io.vrpmon.internal.model.inference.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.testing.Average;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class StratifiedStreamTest {
  @Test
  void eachDrawOfSixtyFourNeighboursFallsInItsOwnSixtyFourth() {
    StratifiedStream stream = new StratifiedStream(7);
    stream.beginStep(0);
    for (int first : new int[] {0, 192, 2048}) {
      int[][] counts = new int[5][64];
      for (int path = first; path < first + 64; path++) {
        stream.beginPath(path);
        for (int[] cells : counts) {
          cells[(int) (64 * stream.uniform())]++;
        }
      }
      assertThat(Arrays.stream(counts).flatMapToInt(Arrays::stream).toArray()).containsOnly(1);
    }
  }

  /** Each bound is four standard errors. */
  @Test
  void onePathsDrawsAreIndependentAndUniform() {
    StratifiedStream stream = new StratifiedStream(1);
    Average cube = new Average();
    for (int step = 0; step < 20_000; step++) {
      stream.beginStep(0);
      stream.beginPath(1500);
      cube.add(stream.uniform() * stream.uniform() * stream.uniform());
    }
    assertThat(cube.mean()).isCloseTo(0.125, within(4 * cube.standardError()));
  }

  @Test
  void aRareEventIsTriedOftenAndWeighedBackToItsChance() {
    StratifiedStream stream = new StratifiedStream(2);
    stream.beginStep(0.5);
    int tries = 0;
    double chance = 0;
    double total = 0;
    for (int path = 0; path < 4096; path++) {
      stream.beginPath(path);
      boolean happens = stream.occurs(1.0 / 1024);
      tries += happens ? 1 : 0;
      chance += happens ? stream.weight() / 4096 : 0;
      total += stream.weight() / 4096;
    }
    assertThat(tries).isEqualTo(64);
    assertThat(chance).isCloseTo(1.0 / 1024, within(1e-12));
    assertThat(total).isCloseTo(1, within(1e-12));
  }
}
