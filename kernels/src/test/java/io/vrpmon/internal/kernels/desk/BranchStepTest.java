package io.vrpmon.internal.kernels.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.kernels.Rows;
import io.vrpmon.internal.kernels.StandardNormal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BranchStepTest {
  private static final BranchLaw CALM =
      new BranchLaw(false, 1, BranchLaw.Close.RIGHT, 0, 0.09, 0, 1, 1, 0, 0, 0.04);
  private static final BranchLaw FALL =
      new BranchLaw(true, 1, BranchLaw.Close.RIGHT, 0, 0.2, -3, 2, 9, 10, 1, 0.3);
  private static final double[] VARIANCE = {1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0};
  private static final double LOG_VARIANCE = Math.log(0.04);

  private static SessionLaw law() {
    List<Factor> factors =
        IntStream.range(0, Slot.FACTORS)
            .mapToObj(
                i ->
                    new Factor(
                        0.98 - i / 50.0, 0, 1e-3, i < 5, i < 3 ? -0.05 : 0, i < 2 ? 0.1 : 0, 0))
            .toList();
    return new SessionLaw(1.0 / 252, 0, factors, List.of(CALM, FALL), 3, 0.7, 0.1, 1);
  }

  /** Log variance has a standard deviation of 0.4 before the session's own part. */
  private static GaussianBank start(int count) {
    double[] means = new double[Slot.FACTORS];
    means[Slot.MARKET] = LOG_VARIANCE;
    means[Slot.LEVERAGE] = 1;
    double[] variances = new double[Slot.FACTORS];
    Arrays.fill(variances, 0.04);
    GaussianBank bank = new GaussianBank(2 * count);
    bank.start(count, means, variances, 0);
    return bank;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, -2, -4, -9})
  void aReturnsDensityAndWhatItSaysOfVarianceMatchAFineGrid(double deviations) {
    double logReturn = deviations * Math.sqrt(0.04 / 252);
    GaussianBank children = new GaussianBank(2);
    new BranchStep(2)
        .expand(start(1), new SessionReadings(law(), logReturn, null, List.of()), children);

    for (int b = 0; b < 2; b++) {
      BranchLaw branch = b == 0 ? CALM : FALL;
      double variance = 4 * 0.04 + branch.sessionVariance();
      double density = 0;
      double moment = 0;
      for (double d = -6; d < 8; d += 0.001) {
        double sd = Math.sqrt(Math.exp(LOG_VARIANCE + d) / 252);
        double mass =
            0.001
                / sd
                * Math.exp(
                    StandardNormal.logDensity(d, variance)
                        + StandardNormal.logDensity(
                            logReturn / sd - branch.shockMean(), branch.shockVariance()));
        density += mass;
        moment += mass * d;
      }
      double chance = b == 0 ? 1 - 3.0 / 252 : 3.0 / 252;
      double persistence = law().factors().get(Slot.MARKET).persistence();
      assertThat(children.weight(b)).isCloseTo(chance * density, withinPercentage(2));
      assertThat(children.mean(Slot.MARKET, b) / persistence - LOG_VARIANCE)
          .isCloseTo(0.04 / variance * moment / density, within(0.003));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 33})
  void theVectorTwinGivesTheScalarBits(int parents) {
    assertThat(after(parents, Rows.fastest())).isEqualTo(after(parents, Rows.scalar()));
  }

  /** Ordinary sessions, a crash, a wild quote and a blank. */
  private static double[] after(int parents, Rows rows) {
    GaussianBank bank = start(parents);
    GaussianBank children = new GaussianBank(2 * parents);
    BranchStep step = new BranchStep(2 * parents, rows);
    OptimalResampler resampler = new OptimalResampler(parents);
    double[] returns = {0.004, -0.23, 0.01, Double.NaN, 0};
    for (int t = 0; t < returns.length; t++) {
      Reading realized = new Reading(LOG_VARIANCE + t, VARIANCE, -0.1, 0, 0, 0.01);
      Reading quote = new Reading(t == 2 ? 40 : LOG_VARIANCE, VARIANCE, 0, 0.01, 1e-3, 1e-3);
      step.expand(bank, new SessionReadings(law(), returns[t], realized, List.of(quote)), children);
      children.normalise();
      resampler.resample(children, 0.3, bank);
    }
    double[] packed = children.pack();
    assertThat(Arrays.stream(packed).allMatch(Double::isFinite)).isTrue();
    return packed;
  }
}
