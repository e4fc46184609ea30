package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;

/** A positive definite matrix with its Cholesky factor L. */
final class Covariance {
  /** Added to the diagonal, relatively, so that rounding cannot make the matrix indefinite. */
  private static final double JITTER = 1e-11;

  private final double[][] matrix;
  private final double[][] factor;

  /** Reads the lower triangle. */
  Covariance(double[][] lower) {
    int size = lower.length;
    matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix[i][j] = lower[i][j];
        matrix[j][i] = lower[i][j];
      }
      matrix[i][i] = lower[i][i] * (1 + JITTER) + Double.MIN_NORMAL;
    }
    factor = new CholeskyDecomposition(new Array2DRowRealMatrix(matrix), 0, 0).getL().getData();
  }

  static Covariance ofSds(double[] sds) {
    double[][] diagonal = new double[sds.length][sds.length];
    for (int i = 0; i < sds.length; i++) {
      diagonal[i][i] = sds[i] * sds[i];
    }
    return new Covariance(diagonal);
  }

  /** Adds {@code weight} times the vector's outer product to the lower triangle of {@code sum}. */
  static void addOuter(double[][] sum, double weight, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      for (int j = 0; j <= i; j++) {
        sum[i][j] += weight * vector[i] * vector[j];
      }
    }
  }

  /** A multiple of the matrix, to add to. */
  double[][] times(double scale) {
    return Arrays.stream(matrix).map(row -> Vectors.times(scale, row)).toArray(double[][]::new);
  }

  /** Directions whose outer products sum to the matrix. */
  List<double[]> factorColumns() {
    return IntStream.range(0, factor.length)
        .mapToObj(j -> Arrays.stream(factor).mapToDouble(row -> row[j]).toArray())
        .toList();
  }

  /** L z. */
  double[] colour(double[] white) {
    return Arrays.stream(factor).mapToDouble(row -> Vectors.dot(row, white)).toArray();
  }

  /** The z that solves L z = x. */
  double[] whiten(double[] x) {
    double[] white = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      white[i] = (x[i] - Vectors.dot(factor[i], white)) / factor[i][i];
    }
    return white;
  }

  double halfLogDeterminant() {
    double sum = 0;
    for (int i = 0; i < factor.length; i++) {
      sum += PortableMath.log(factor[i][i]);
    }
    return sum;
  }
}
