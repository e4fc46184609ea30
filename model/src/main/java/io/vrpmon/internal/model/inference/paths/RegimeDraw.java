package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;

/**
 * Draws all the regimes at once, by forward filtering and backward sampling (Amengual, 3.1.1). It
 * holds the fit to the data fixed, where the paper holds the variance: precise quotes would
 * otherwise forbid every switch.
 */
final class RegimeDraw {
  private RegimeDraw() {}

  static void redraw(LatentPath path, int from, RandomStream random) {
    double[][] states = path.states();
    int count = path.length() - from;
    // For each session two candidates: the present state, and its twin in the other regime.
    double[][][] candidates = new double[count + 1][][];
    candidates[0] = new double[][] {states[from]};
    double[][] chanceOfTwinBefore = new double[count][2];
    double[] filtered = {0, Double.NEGATIVE_INFINITY};
    for (int i = 0; i < count; i++) {
      SessionDensity session = path.session(from + i);
      candidates[i + 1] =
          withTwin(states[from + i + 1], path.model().factors(), session.regimeOffset());
      double[] updated = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
      for (int c = 0; c < candidates[i + 1].length; c++) {
        double[] after = candidates[i + 1][c];
        double[] routes = new double[candidates[i].length];
        for (int b = 0; b < routes.length; b++) {
          routes[b] = filtered[b] + session.logDensity(candidates[i][b], after, null);
        }
        // Twins differ by a shift of the factor itself, so it is its density that counts.
        updated[c] = Weights.normaliseLogs(routes, routes.length) - PortableMath.log(after[0]);
        chanceOfTwinBefore[i][c] = 1 - routes[0];
      }
      filtered = updated;
    }
    Weights.normaliseLogs(filtered, 2);
    double chanceOfTwin = filtered[1];
    for (int i = count - 1; i >= 0; i--) {
      int chosen = random.uniform() < chanceOfTwin && candidates[i + 1].length > 1 ? 1 : 0;
      states[from + i + 1] = candidates[i + 1][chosen];
      chanceOfTwin = chanceOfTwinBefore[i][chosen];
    }
  }

  private static double[][] withTwin(double[] state, int regimeEntry, double offset) {
    double[] twin = state.clone();
    twin[regimeEntry] = 1 - state[regimeEntry];
    twin[0] += state[regimeEntry] == 1 ? offset : -offset;
    return twin[0] >= LogNormalStep.FLOOR ? new double[][] {state, twin} : new double[][] {state};
  }
}
