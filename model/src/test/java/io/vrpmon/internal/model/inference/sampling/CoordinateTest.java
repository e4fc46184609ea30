package io.vrpmon.internal.model.inference.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import java.util.stream.Stream;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CoordinateTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  static Stream<Arguments> truncatedPriors() {
    return Stream.of(
        Arguments.of(Prior.normal(5, 1e-4), new NormalDistribution(5, 1e-4), -INFINITY, INFINITY),
        Arguments.of(Prior.normal(8, 15), new NormalDistribution(8, 15), 0, INFINITY),
        Arguments.of(Prior.normal(1, 2), new NormalDistribution(1, 2), -INFINITY, 0),
        Arguments.of(Prior.normal(-0.5, 1), new NormalDistribution(-0.5, 1), -1, 1),
        Arguments.of(Prior.logNormal(1, 2), new LogNormalDistribution(0, 2), -INFINITY, INFINITY),
        Arguments.of(Prior.uniform(-3, 50), new UniformRealDistribution(-3, 50), 0, INFINITY),
        Arguments.of(new Prior(Prior.Shape.GAMMA, 0.5, 3), new GammaDistribution(0.5, 3), 0, 4),
        Arguments.of(new Prior(Prior.Shape.BETA, 2, 40), new BetaDistribution(2, 40), 0, 1));
  }

  @ParameterizedTest
  @MethodSource("truncatedPriors")
  void quantilesAndDensitiesMatchALibrarys(
      Prior prior, RealDistribution peer, double lower, double upper) {
    Coordinate coordinate = Coordinate.of(ParameterSpec.between("x", 0, lower, upper, prior));
    double mass = peer.probability(lower, upper);
    for (double p : new double[] {0.02, 0.5, 0.9}) {
      double u = coordinate.quantile(p);
      double x = coordinate.value(u);
      double slope = (coordinate.value(u + 1e-6) - coordinate.value(u - 1e-6)) / 2e-6;

      assertThat(peer.probability(lower, x) / mass).isCloseTo(slope > 0 ? p : 1 - p, within(1e-4));
      assertThat(Math.exp(coordinate.logPrior(u)))
          .isCloseTo(peer.density(x) * Math.abs(slope) / mass, withinPercentage(0.01));
      assertThat(coordinate.position(x)).isCloseTo(u, within(1e-9));
    }
  }

  static Stream<Prior> impossiblePriors() {
    return Stream.of(
        Prior.normal(1, 0),
        Prior.normal(-10, 1),
        Prior.uniform(3, 2),
        Prior.uniform(-2, -1),
        Prior.logNormal(-1, 1),
        new Prior(Prior.Shape.GAMMA, -1, 1));
  }

  @ParameterizedTest
  @MethodSource("impossiblePriors")
  void refusesAnImpossiblePrior(Prior prior) {
    assertThatThrownBy(() -> Coordinate.of(ParameterSpec.nonNegative("kappa", 1, prior)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("the prior of kappa is impossible");
  }
}
