package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimplePointChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * Gatheral's (2004) SVI smile, written by the slopes of its wings. With x = k - centre and r =
 * sqrt(x² + width²), total variance is level + left (r - x) / 2 + right (r + x) / 2.
 *
 * @param error the weighted root mean square of the relative errors in volatility
 */
record Svi(double level, double left, double right, double centre, double width, double error) {
  private static final double MAX_ERROR = 0.05;

  /** Lee's (2004) bound: a steeper wing admits arbitrage. */
  private static final double MAX_SLOPE = 2;

  private static final int MAX_ITERATIONS = 120;
  private static final double NO_FIT_ERROR = 1e9;

  /** A term is redundant if the others explain all but this share of it. */
  private static final double MIN_PIVOT = 1e-12;

  /**
   * The sets of free terms to try, among level (0), left (1) and right (2). A slope that would be
   * negative is thus held at zero.
   */
  private static final int[][] FREE_TERMS = {{0, 1, 2}, {0, 1}, {0, 2}, {0}};

  /** Searches over centre and width alone: given them, the rest is linear least squares. */
  static CheckedValue<Svi> fit(Smile smile) {
    double scale = smile.interpolate(0);
    Function<double[], Svi> trial =
        at -> linearFit(smile, scale * at[0], scale * PortableMath.exp(at[1]));
    double[] start = {0, 0};
    double minError = Double.POSITIVE_INFINITY;
    for (int centre = -2; centre <= 2; centre++) {
      for (int width = -1; width <= 1; width++) {
        double[] at = {centre, width};
        double error = trial.apply(at).error();
        if (error < minError) {
          minError = error;
          start = at;
        }
      }
    }
    double[] best =
        new SimplexOptimizer(new SimplePointChecker<>(0, 1e-4, MAX_ITERATIONS))
            .optimize(
                MaxEval.unlimited(),
                new ObjectiveFunction(at -> trial.apply(at).error()),
                GoalType.MINIMIZE,
                new InitialGuess(start),
                new NelderMeadSimplex(2, 0.5))
            .getPoint();
    Svi fit = trial.apply(best);
    return fit.error() <= MAX_ERROR ? CheckedValue.good(fit) : CheckedValue.bad(Quality.POOR_FIT);
  }

  /**
   * Black's deviation by log strike. Past the last quote total variance follows its tangent, never
   * downwards: quotes often end before a wing straightens, which leaves its final slope to chance.
   */
  DoubleUnaryOperator extending(Smile smile) {
    return logStrike -> {
      double quoted = Math.max(smile.lowest(), Math.min(smile.highest(), logStrike));
      double x = quoted - centre;
      double r = Math.sqrt(x * x + width * width);
      double slope = (left * (x / r - 1) + right * (x / r + 1)) / 2;
      double beyond = Math.max(0, slope * (logStrike - quoted));
      return Math.sqrt(level + (left * (r - x) + right * (r + x)) / 2 + beyond);
    };
  }

  private static Svi linearFit(Smile smile, double centre, double width) {
    double[][] normal = new double[3][3];
    double[] target = new double[3];
    double total = 0;
    for (int i = 0; i < smile.logStrikes().length; i++) {
      double x = smile.logStrikes()[i] - centre;
      double r = Math.sqrt(x * x + width * width);
      double inverse = 1 / (smile.deviations()[i] * smile.deviations()[i]);
      double[] terms = {inverse, inverse * (r - x) / 2, inverse * (r + x) / 2};
      double weight = smile.reliability()[i];
      for (int a = 0; a < 3; a++) {
        target[a] += weight * terms[a];
        for (int b = 0; b < 3; b++) {
          normal[a][b] += weight * terms[a] * terms[b];
        }
      }
      total += weight;
    }
    Svi best = new Svi(0, 0, 0, centre, width, NO_FIT_ERROR);
    for (int[] free : FREE_TERMS) {
      double[] c = solve(normal, target, free);
      double explained = c[0] * target[0] + c[1] * target[1] + c[2] * target[2];
      // A relative error in variance is twice that in volatility.
      Svi fit =
          new Svi(c[0], c[1], c[2], centre, width, Math.sqrt(Math.abs(1 - explained / total)) / 2);
      if (fit.isAdmissible() && fit.error() < best.error()) {
        best = fit;
        if (free.length == 3) {
          break;
        }
      }
    }
    return best;
  }

  /**
   * Solves the normal equations of the free terms by elimination, and gives zeros if they are
   * singular. A library's solver would take most of the time that reading a thin chain does.
   */
  private static double[] solve(double[][] normal, double[] target, int[] free) {
    double[][] rows = {normal[0].clone(), normal[1].clone(), normal[2].clone()};
    double[] solved = new double[3];
    for (int term : free) {
      solved[term] = target[term];
    }
    for (int pivot : free) {
      if (!(rows[pivot][pivot] > MIN_PIVOT * normal[pivot][pivot])) {
        return new double[3];
      }
      for (int row : free) {
        double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
        solved[row] -= factor * solved[pivot];
        for (int column : free) {
          rows[row][column] -= factor * rows[pivot][column];
        }
      }
    }
    for (int term : free) {
      solved[term] /= rows[term][term];
    }
    return solved;
  }

  private boolean isAdmissible() {
    boolean slopes = left >= 0 && left < MAX_SLOPE && right >= 0 && right < MAX_SLOPE;
    return slopes && level + width * Math.sqrt(left * right) > 0;
  }
}
