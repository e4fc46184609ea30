package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

/**
 * The state variable quantile method (Dufays et al., 2022, section 3.5.2): options are priced at a
 * few quantiles of the particles, and a polynomial fitted to those prices serves every particle.
 * The mean squared pricing error is then one polynomial too, so a particle's cost does not grow
 * with the panel.
 *
 * <p>The paper fits a cubic in V at quantiles of the particles alone. After a variance jump that
 * leaves no node among the few particles that jumped, which are the ones that matter. Here half the
 * mass is spread evenly over the particles' range, and the fit is of degree 7 in volatility.
 */
final class QuantileMethod implements OptionLikelihood {
  private static final int NODES = 12;
  private static final int TERMS = 8;
  private static final int BINS = 64;

  /**
   * The polynomial is in sqrt(V + OFFSET). Prices depend on variance that is yet to flow in, so
   * unlike sqrt(V) they are smooth at V = 0.
   */
  private static final double OFFSET = 0.003;

  /**
   * The particles' range is taken as at least this much volatility, which keeps the fit defined
   * when they all coincide.
   */
  private static final double MIN_RANGE = 1e-4;

  private final JumpDiffusion law;
  private final double errorVariance;

  QuantileMethod(JumpDiffusion law, double optionError) {
    this.law = law;
    errorVariance = optionError * optionError;
  }

  @Override
  public void logDensities(List<OptionPrice> panel, double[] variances, double[] out) {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = 0;
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.sqrt(variances[i] + OFFSET);
      lowest = Math.min(lowest, out[i]);
      highest = Math.max(highest, out[i]);
    }
    double radius = Math.max(highest - lowest, MIN_RANGE) / 2;
    double centre = lowest + radius;
    for (int i = 0; i < out.length; i++) {
      out[i] = (out[i] - centre) / radius;
    }
    double[] nodes = placeNodes(out);
    double[] priced =
        Arrays.stream(nodes).map(x -> centre + radius * x).map(s -> s * s - OFFSET).toArray();
    double[] squares = meanSquare(nodes, OptionLikelihood.pricingErrors(law, panel, priced));
    double maxLogDensity = StandardNormal.logDensity(0, errorVariance);
    for (int i = 0; i < out.length; i++) {
      double square = 0;
      for (int n = 2 * TERMS - 2; n >= 0; n--) {
        square = Math.fma(square, out[i], squares[n]);
      }
      out[i] = maxLogDensity - square / (2 * errorVariance);
    }
  }

  /**
   * Places the nodes from -1 to 1, ends included, at evenly spaced quantiles of an equal mixture of
   * the points' histogram and a uniform density.
   */
  private static double[] placeNodes(double[] points) {
    int[] counts = new int[BINS];
    for (double x : points) {
      counts[Math.min((int) ((x + 1) * BINS / 2), BINS - 1)]++;
    }
    double[] nodes = new double[NODES];
    double below = 0;
    for (int bin = 0, node = 0; bin < BINS; bin++) {
      double mass = (NODES - 1) * (0.5 * counts[bin] / points.length + 0.5 / BINS);
      for (; node < NODES - 1 && node < below + mass; node++) {
        nodes[node] = (bin + (node - below) / mass) * 2 / BINS - 1;
      }
      below += mass;
    }
    nodes[NODES - 1] = 1;
    return nodes;
  }

  /** Fits each option's errors, and returns the coefficients of the fits' mean square. */
  private static double[] meanSquare(double[] nodes, double[][] errors) {
    double[][] powers = new double[NODES][TERMS];
    for (int q = 0; q < NODES; q++) {
      for (int n = 0; n < TERMS; n++) {
        powers[q][n] = n == 0 ? 1 : powers[q][n - 1] * nodes[q];
      }
    }
    DecompositionSolver leastSquares =
        new QRDecomposition(MatrixUtils.createRealMatrix(powers)).getSolver();
    double[] squares = new double[2 * TERMS - 1];
    for (double[] option : errors) {
      double[] fit = leastSquares.solve(MatrixUtils.createRealVector(option)).toArray();
      for (int m = 0; m < TERMS; m++) {
        for (int n = 0; n < TERMS; n++) {
          squares[m + n] += fit[m] * fit[n] / errors.length;
        }
      }
    }
    return squares;
  }
}
