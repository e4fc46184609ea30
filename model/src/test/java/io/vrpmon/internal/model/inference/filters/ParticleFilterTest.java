package io.vrpmon.internal.model.inference.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ParticleFilterTest {
  private static final double PERSISTENCE = 0.9;
  private static final double NOISE_VARIANCE = 16;

  /** A first-order autoregression seen through so much noise that most steps need no resampling. */
  private static final class Autoregression implements Proposal {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public void initialise(double[][] states, Observation first, RandomStream random) {
      Arrays.fill(states[0], 0);
    }

    @Override
    public void propagate(
        double[][] states,
        Observation seen,
        RandomStream random,
        double[] logWeights,
        double[] jumps) {
      for (int i = 0; i < logWeights.length; i++) {
        states[0][i] = PERSISTENCE * states[0][i] + random.normal();
        logWeights[i] = StandardNormal.logDensity(seen.logReturn() - states[0][i], NOISE_VARIANCE);
      }
    }
  }

  @Test
  void withResamplingSkippedOnSomeStepsTheLikelihoodIsKalmans() {
    int particles = 10_000;
    Filter filter = new ParticleFilter(new Autoregression(), particles);
    RandomStream random = new RandomStream(1);
    double mean = 0;
    double variance = 0;
    double gap = 0;
    int resampled = 0;
    for (int t = 0; t < 100; t++) {
      double value = 4.5 * random.normal();
      mean *= PERSISTENCE;
      variance = PERSISTENCE * PERSISTENCE * variance + 1;
      Filter.Step step =
          filter.assimilate(
              Observation.empty(LocalDate.EPOCH, Instant.EPOCH).withReturn(value), random.bits());
      gap += step.logScore() - StandardNormal.logDensity(value - mean, variance + NOISE_VARIANCE);
      double gain = variance / (variance + NOISE_VARIANCE);
      mean += gain * (value - mean);
      variance *= 1 - gain;
      resampled += step.effectiveSize() < particles / 2.0 ? 1 : 0;
    }
    assertThat(resampled).isBetween(5, 40);
    assertThat(gap).isCloseTo(0, within(0.25));
    assertThat(filter.posterior().mean(state -> state[0])).isCloseTo(mean, within(0.1));
  }
}
