package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.model.inference.sampling.Vectors;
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
  /** The finite differences span this share of an axis. */
  private static final double FINITE_DIFFERENCE = 0.5;

  /** With this floor on the curvature, an axis grows at most tenfold in one step. */
  private static final double MIN_CURVATURE = 0.01;

  private static final double[] LINE_SEARCH_LENGTHS = {0.03, 0.1, 0.3, 0.6, 1, 1.6, 3};

  /** The first finite differences are this share of each parameter's longest step. */
  private static final double FIRST_AXIS = 0.003;

  /** Short axes along the coordinates, for a first step. */
  static List<double[]> firstAxes(double[] maxSteps) {
    return IntStream.range(0, maxSteps.length)
        .mapToObj(i -> Vectors.times(FIRST_AXIS * maxSteps[i], Vectors.unit(maxSteps.length, i)))
        .toList();
  }

  /**
   * Takes the step from {@code start}. No axis, and no move along one, changes a parameter by more
   * than its entry in {@code maxSteps}.
   */
  static NewtonStep from(
      double[] start,
      List<double[]> axes,
      double[] maxSteps,
      ToDoubleFunction<double[]> logDensity) {
    int size = axes.size();
    double centre = logDensity.applyAsDouble(start);
    double[] forwardRises = new double[size];
    double[] slopes = new double[size];
    double[][] hessian = new double[size][size];
    for (int i = 0; i < size; i++) {
      double[] up = Vectors.plus(start, FINITE_DIFFERENCE, axes.get(i));
      forwardRises[i] = logDensity.applyAsDouble(up) - centre;
      double down =
          logDensity.applyAsDouble(Vectors.plus(start, -FINITE_DIFFERENCE, axes.get(i))) - centre;
      // A probe outside the model's limits has no finite value. A curvature of 16 then shortens the
      // axis to a quarter for the next step.
      slopes[i] = finiteOr((forwardRises[i] - down) / (2 * FINITE_DIFFERENCE), 0);
      hessian[i][i] =
          finiteOr(-(forwardRises[i] + down) / (FINITE_DIFFERENCE * FINITE_DIFFERENCE), 16);
      for (int j = 0; j < i; j++) {
        double both =
            logDensity.applyAsDouble(Vectors.plus(up, FINITE_DIFFERENCE, axes.get(j))) - centre;
        hessian[i][j] =
            finiteOr(
                (forwardRises[i] + forwardRises[j] - both)
                    / (FINITE_DIFFERENCE * FINITE_DIFFERENCE),
                0);
        hessian[j][i] = hessian[i][j];
      }
    }
    EigenDecompositionSymmetric eigen =
        new EigenDecompositionSymmetric(new Array2DRowRealMatrix(hessian));
    List<double[]> principalAxes = new ArrayList<>();
    double[] step = new double[size];
    for (int k = 0; k < size; k++) {
      double[] weights = eigen.getEigenvector(k).toArray();
      double[] axis = new double[size];
      for (int j = 0; j < size; j++) {
        axis = Vectors.plus(axis, weights[j], axes.get(j));
      }
      double longest = longestMultiple(axis, maxSteps);
      double curvature = Math.max(MIN_CURVATURE, Math.abs(eigen.getEigenvalue(k)));
      principalAxes.add(Vectors.times(Math.min(longest, 1 / Math.sqrt(curvature)), axis));
      step =
          Vectors.plus(
              step,
              Math.max(-longest, Math.min(longest, Vectors.dot(weights, slopes) / curvature)),
              axis);
    }
    double[] fullStep = step;
    return new NewtonStep(
        Arrays.stream(LINE_SEARCH_LENGTHS)
            .mapToObj(length -> Vectors.plus(start, length, fullStep))
            .toList(),
        principalAxes);
  }

  private static double longestMultiple(double[] axis, double[] maxSteps) {
    return IntStream.range(0, axis.length)
        .mapToDouble(i -> maxSteps[i] / Math.abs(axis[i]))
        .min()
        .orElseThrow();
  }

  private static double finiteOr(double value, double otherwise) {
    return Double.isFinite(value) ? value : otherwise;
  }
}
