package io.vrpmon.internal.replay.backtest.realized;

import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/** Least squares with an intercept, on a sample that grows a row at a time. */
final class RunningRegression {
  private RealMatrix gram;
  private RealVector moments;
  private double squares;
  private int count;

  record Fitted(double value, double residualVariance) {}

  RunningRegression(int regressors) {
    gram = new Array2DRowRealMatrix(regressors + 1, regressors + 1);
    moments = new ArrayRealVector(regressors + 1);
  }

  void add(double[] regressors, double response) {
    RealVector row = new ArrayRealVector(regressors).append(1);
    gram = gram.add(row.outerProduct(row));
    moments = moments.add(row.mapMultiply(response));
    squares += response * response;
    count++;
  }

  int count() {
    return count;
  }

  /** A regressor that has not varied yet gets no weight of its own. */
  Fitted at(double[] regressors) {
    RealVector coefficients = new SingularValueDecomposition(gram).getSolver().solve(moments);
    return new Fitted(
        coefficients.dotProduct(new ArrayRealVector(regressors).append(1)),
        Math.max(0, squares - coefficients.dotProduct(moments)) / count);
  }
}
