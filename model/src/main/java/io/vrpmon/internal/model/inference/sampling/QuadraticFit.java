package io.vrpmon.internal.model.inference.sampling;

import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/**
 * Fits a proposal to the values of a log density, by regressing them on a quadratic (Richard and
 * Zhang, 2007). A value says far more than a draw does: in 30 dimensions a few hundred of them fix
 * the shape of a nearly normal posterior better than ten thousand draws.
 */
public final class QuadraticFit {
  // The ridge is a normal prior on each coefficient, in the reference's standard deviations.
  private static final double CONSTANT_VARIANCE = 100;
  private static final double SLOPE_VARIANCE = 0.25;
  private static final double CURVATURE_VARIANCE = 0.002;

  /** What no quadratic explains, beside the noise. */
  private static final double MISFIT_VARIANCE = 0.1;

  /** No direction comes out more than twice as wide as in the reference. */
  private static final double MIN_PRECISION = 0.25;

  private QuadraticFit() {}

  /**
   * The density with the fitted quadratic's peak and curvature.
   *
   * @param logDensities finite, and known up to a constant
   * @param noise their standard deviation at one position
   * @param reference an earlier approximation, which is kept in what the values do not settle
   */
  public static StudentMixture of(
      List<double[]> positions, double[] logDensities, double noise, StudentMixture reference) {
    double[] centre = reference.mean();
    Covariance spread = reference.spread();
    List<double[]> white =
        positions.stream().map(at -> spread.whiten(Vectors.plus(at, -1, centre))).toList();
    double[] weights = dualWeights(white, logDensities, noise);
    int dimension = centre.length;
    double[] slope = new double[dimension];
    double[][] precision = new double[dimension][dimension];
    for (int k = 0; k < weights.length; k++) {
      slope = Vectors.plus(slope, SLOPE_VARIANCE * weights[k], white.get(k));
      Covariance.addOuter(precision, -2 * CURVATURE_VARIANCE * weights[k], white.get(k));
    }
    for (int i = 0; i < dimension; i++) {
      precision[i][i] += 1;
      for (int j = 0; j < i; j++) {
        precision[j][i] = precision[i][j];
      }
    }
    EigenDecompositionSymmetric axes =
        new EigenDecompositionSymmetric(new Array2DRowRealMatrix(precision));
    double[] peak = centre;
    double[][] covariance = new double[dimension][dimension];
    for (int k = 0; k < dimension; k++) {
      double[] axis = axes.getEigenvector(k).toArray();
      double variance = 1 / Math.max(MIN_PRECISION, axes.getEigenvalue(k));
      peak = Vectors.plus(peak, variance * Vectors.dot(axis, slope), spread.correlate(axis));
      Covariance.addOuter(covariance, variance, spread.correlate(axis));
    }
    return StudentMixture.around(peak, new Covariance(covariance));
  }

  /** Regresses what the reference leaves unexplained, with one unknown for each position. */
  private static double[] dualWeights(List<double[]> white, double[] logDensities, double noise) {
    double[] residuals = new double[logDensities.length];
    double[][] kernel = new double[residuals.length][residuals.length];
    for (int k = 0; k < residuals.length; k++) {
      residuals[k] = logDensities[k] + Vectors.dot(white.get(k), white.get(k)) / 2;
      for (int l = 0; l <= k; l++) {
        double product = Vectors.dot(white.get(k), white.get(l));
        kernel[k][l] =
            CONSTANT_VARIANCE + product * (SLOPE_VARIANCE + product * CURVATURE_VARIANCE);
      }
      kernel[k][k] += MISFIT_VARIANCE + noise * noise;
    }
    return new Covariance(kernel).solve(Vectors.centred(residuals));
  }
}
