package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Parameter vectors, each with a seed, whose likelihoods are wanted on one history.
 *
 * @param spans the history is cut into this many runs of sessions, and each is scored apart
 */
public record LikelihoodBatch(
    ModelDefinition model,
    List<Observation> history,
    FilterSettings filter,
    List<Parameters> parameters,
    long[] seeds,
    int spans) {
  /** Sums the sessions' log scores, taken in order, by span. Stops at an impossible session. */
  public double[] bySpan(IntToDoubleFunction logScore) {
    double[] sums = new double[spans];
    for (int t = 0; t < history.size(); t++) {
      int span = (int) ((long) t * spans / history.size());
      sums[span] += logScore.applyAsDouble(t);
      if (!Double.isFinite(sums[span])) {
        break;
      }
    }
    return sums;
  }
}
