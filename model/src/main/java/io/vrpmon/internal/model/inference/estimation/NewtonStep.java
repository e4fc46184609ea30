package io.vrpmon.internal.model.inference.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/**
 * One step of Newton's method on a smooth log density, by differences along given axes.
 *
 * @param candidates points along the step, for a line search
 * @param axes the Hessian's principal axes, each one standard deviation long
 */
record NewtonStep(List<double[]> candidates, List<double[]> axes) {
  /** In lengths of an axis. */
  private static final double DIFFERENCE = 0.5;

  /** An axis grows at most tenfold a step. */
  private static final double MIN_CURVATURE = 0.01;

  private static final double[] LENGTHS = {0.03, 0.1, 0.3, 0.6, 1, 1.6, 3};

  /** No axis, and no move along one, takes a parameter further than its stride. */
  static NewtonStep from(
      double[] start,
      List<double[]> axes,
      double[] strides,
      ToDoubleFunction<double[]> logDensity) {
    int size = axes.size();
    double centre = logDensity.applyAsDouble(start);
    double[] ups = new double[size];
    double[] slopes = new double[size];
    double[][] hessian = new double[size][size];
    for (int i = 0; i < size; i++) {
      double[] up = Vectors.plus(start, DIFFERENCE, axes.get(i));
      ups[i] = logDensity.applyAsDouble(up) - centre;
      double down =
          logDensity.applyAsDouble(Vectors.plus(start, -DIFFERENCE, axes.get(i))) - centre;
      // Where the model's limits are in the way, a curvature of 16 quarters the axis.
      slopes[i] = finiteOr((ups[i] - down) / (2 * DIFFERENCE), 0);
      hessian[i][i] = finiteOr(-(ups[i] + down) / (DIFFERENCE * DIFFERENCE), 16);
      for (int j = 0; j < i; j++) {
        double both = logDensity.applyAsDouble(Vectors.plus(up, DIFFERENCE, axes.get(j))) - centre;
        hessian[i][j] = finiteOr((ups[i] + ups[j] - both) / (DIFFERENCE * DIFFERENCE), 0);
        hessian[j][i] = hessian[i][j];
      }
    }
    EigenDecompositionSymmetric eigen =
        new EigenDecompositionSymmetric(new Array2DRowRealMatrix(hessian));
    List<double[]> renewed = new ArrayList<>();
    double[] step = new double[size];
    for (int k = 0; k < size; k++) {
      double[] weights = eigen.getEigenvector(k).toArray();
      double[] axis = new double[size];
      for (int j = 0; j < size; j++) {
        axis = Vectors.plus(axis, weights[j], axes.get(j));
      }
      double longest = longestMultiple(axis, strides);
      double curvature = Math.max(MIN_CURVATURE, Math.abs(eigen.getEigenvalue(k)));
      renewed.add(Vectors.times(Math.min(longest, 1 / Math.sqrt(curvature)), axis));
      step =
          Vectors.plus(
              step,
              Math.max(-longest, Math.min(longest, Vectors.dot(weights, slopes) / curvature)),
              axis);
    }
    double[] whole = step;
    return new NewtonStep(
        Arrays.stream(LENGTHS).mapToObj(length -> Vectors.plus(start, length, whole)).toList(),
        renewed);
  }

  private static double longestMultiple(double[] axis, double[] strides) {
    return IntStream.range(0, axis.length)
        .mapToDouble(i -> strides[i] / Math.abs(axis[i]))
        .min()
        .orElseThrow();
  }

  private static double finiteOr(double value, double otherwise) {
    return Double.isFinite(value) ? value : otherwise;
  }
}
