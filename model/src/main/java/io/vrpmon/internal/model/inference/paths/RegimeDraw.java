package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;

/**
 * Draws all the regimes at once, by forward filtering and backward sampling (Amengual, 2008,
 * section 3.1.1). The paper holds the variance fixed while it does so, but precise quotes would
 * then forbid every switch. Here a switch also shifts the variance, so that the fit to the quotes
 * stays fixed.
 */
final class RegimeDraw {
  private RegimeDraw() {}

  static void redraw(LatentPath path, int from, RandomStream random) {
    double[][] states = path.states();
    int count = path.length() - from;
    // Each session has two candidates: the present state, and its counterpart in the other regime.
    double[][][] candidates = new double[count + 1][][];
    candidates[0] = new double[][] {states[from]};
    double[][] switchChanceBefore = new double[count][2];
    double[] filtered = {0, Double.NEGATIVE_INFINITY};
    for (int i = 0; i < count; i++) {
      SessionDensity session = path.session(from + i);
      candidates[i + 1] =
          withSwitched(states[from + i + 1], path.model().factors(), session.regimeOffset());
      double[] updated = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
      for (int c = 0; c < candidates[i + 1].length; c++) {
        double[] after = candidates[i + 1][c];
        double[] routes = new double[candidates[i].length];
        for (int b = 0; b < routes.length; b++) {
          routes[b] = filtered[b] + session.logDensity(candidates[i][b], after, null);
        }
        // The two differ by a shift of the factor itself, so the density of its logarithm is
        // converted to its own.
        updated[c] = Weights.normaliseLogs(routes, routes.length) - PortableMath.log(after[0]);
        switchChanceBefore[i][c] = 1 - routes[0];
      }
      filtered = updated;
    }
    Weights.normaliseLogs(filtered, 2);
    double switchChance = filtered[1];
    for (int i = count - 1; i >= 0; i--) {
      int chosen = random.uniform() < switchChance && candidates[i + 1].length > 1 ? 1 : 0;
      states[from + i + 1] = candidates[i + 1][chosen];
      switchChance = switchChanceBefore[i][chosen];
    }
  }

  private static double[][] withSwitched(double[] state, int regimeEntry, double offset) {
    double[] switched = state.clone();
    switched[regimeEntry] = 1 - state[regimeEntry];
    switched[0] += state[regimeEntry] == 1 ? offset : -offset;
    return switched[0] >= LogNormalStep.FLOOR
        ? new double[][] {state, switched}
        : new double[][] {state};
  }
}
