package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.List;

/**
 * A model's recent log scores at each horizon, discounted as in dynamic model averaging (Raftery et
 * al., 2010).
 */
final class TrackRecord {
  private static final double FORGETTING = 0.99;

  /** One wild outcome must not silence a model for a year. */
  private static final double WORST_SCORE = -10;

  private double[] scores = new double[Forecast.HORIZONS.size()];
  private double[] counts = new double[scores.length];

  /**
   * Takes one session's outcomes. Forecasts over h sessions overlap h times, so each counts 1/h.
   */
  void add(List<Output.Outcome> outcomes) {
    for (int i = 0; i < scores.length; i++) {
      scores[i] *= FORGETTING;
      counts[i] *= FORGETTING;
    }
    for (Output.Outcome outcome : outcomes) {
      // A swap's variance is made of the returns, which are scored already.
      if (outcome.target() == Target.SWAP_VARIANCE) {
        continue;
      }
      int i = Forecast.HORIZONS.indexOf(outcome.horizonSessions());
      scores[i] += Math.max(outcome.logScore(), WORST_SCORE) / outcome.horizonSessions();
      counts[i] += 1.0 / outcome.horizonSessions();
    }
  }

  /**
   * Weights that sum to 1. Mean scores are compared over the shortest record, since a sum would
   * favour or punish a model merely for having been added later.
   */
  static double[] weights(List<TrackRecord> records, int horizonIndex) {
    double shortest = records.stream().mapToDouble(one -> one.counts[horizonIndex]).min().orElse(0);
    double[] weights =
        records.stream()
            .mapToDouble(
                one ->
                    shortest > 0
                        ? shortest * one.scores[horizonIndex] / one.counts[horizonIndex]
                        : 0)
            .toArray();
    Weights.normaliseLogs(weights, weights.length);
    return weights;
  }

  void save(StateWriter out) {
    out.writeDoubles(scores).writeDoubles(counts);
  }

  void restore(StateReader in) {
    scores = in.readDoubles();
    counts = in.readDoubles();
  }
}
