package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;

/** A positive definite matrix with its Cholesky factor L. */
public final class Covariance {
  /** Added to the diagonal, relatively, so that rounding cannot make the matrix indefinite. */
  private static final double JITTER = 1e-11;

  private final double[][] matrix;
  private final double[][] factor;

  /** Only the lower triangle of the argument is read. */
  public Covariance(double[][] lower) {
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

  public static Covariance ofSds(double[] sds) {
    double[][] diagonal = new double[sds.length][sds.length];
    for (int i = 0; i < sds.length; i++) {
      diagonal[i][i] = sds[i] * sds[i];
    }
    return new Covariance(diagonal);
  }

  /** Adds {@code weight} times the vector's outer product to the lower triangle of {@code sum}. */
  public static void addOuter(double[][] sum, double weight, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      for (int j = 0; j <= i; j++) {
        sum[i][j] += weight * vector[i] * vector[j];
      }
    }
  }

  /** The matrix times {@code scale}, as a new array that the caller may add to. */
  public double[][] times(double scale) {
    return Arrays.stream(matrix).map(row -> Vectors.times(scale, row)).toArray(double[][]::new);
  }

  /** The columns of L, whose outer products sum to the matrix. */
  public List<double[]> factorColumns() {
    return IntStream.range(0, factor.length)
        .mapToObj(j -> Arrays.stream(factor).mapToDouble(row -> row[j]).toArray())
        .toList();
  }

  /** L z, which turns independent standard normals z into a draw with this covariance. */
  public double[] correlate(double[] white) {
    return Arrays.stream(factor).mapToDouble(row -> Vectors.dot(row, white)).toArray();
  }

  /** The z that solves L z = x. It is the inverse of {@link #correlate}. */
  public double[] whiten(double[] x) {
    double[] white = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      white[i] = (x[i] - Vectors.dot(factor[i], white)) / factor[i][i];
    }
    return white;
  }

  /** The x that solves A x = b, where A is this matrix. */
  public double[] solve(double[] b) {
    double[] white = whiten(b);
    return IntStream.range(0, b.length)
        .mapToDouble(i -> Vectors.dot(whiten(Vectors.unit(b.length, i)), white))
        .toArray();
  }

  double halfLogDeterminant() {
    double sum = 0;
    for (int i = 0; i < factor.length; i++) {
      sum += PortableMath.log(factor[i][i]);
    }
    return sum;
  }
}
