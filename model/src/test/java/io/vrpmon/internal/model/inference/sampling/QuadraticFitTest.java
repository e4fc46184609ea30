package io.vrpmon.internal.model.inference.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QuadraticFitTest {
  @Test
  void noisyValuesOfANormalDensityGiveItsMeanAndCovariance() {
    double[] mean = {10.5, -3, 0.02};
    double[][] matrix = {{1.2, 1, 0}, {1, 3.5, -0.04}, {0, -0.04, 0.01}};
    Covariance truth = new Covariance(matrix);
    StudentMixture guess =
        StudentMixture.around(new double[] {10, -2, 0}, Covariance.ofSds(new double[] {1, 2, 0.1}));
    RandomStream random = new RandomStream(1);
    List<double[]> positions = Stream.generate(() -> guess.draw(random)).limit(300).toList();
    double[] values =
        positions.stream()
            .map(at -> truth.whiten(Vectors.plus(at, -1, mean)))
            .mapToDouble(white -> 5000 - Vectors.dot(white, white) / 2 + 0.2 * random.normal())
            .toArray();

    StudentMixture fitted = QuadraticFit.of(positions, values, 0.2, guess);

    assertThat(truth.whiten(Vectors.plus(fitted.mean(), -1, mean)))
        .containsExactly(new double[3], within(0.06));
    double[][] found = fitted.spread().times(1);
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        assertThat(found[i][j])
            .isCloseTo(matrix[i][j], within(0.06 * Math.sqrt(matrix[i][i] * matrix[j][j])));
      }
    }
  }
}
