package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.market.journal.Channel;
import java.util.List;
import java.util.Set;

/**
 * How well a model explains a history. Differences between models are log Bayes factors.
 *
 * @param logMarginal of the whole history
 * @param logPredictive of the later sessions given the earlier, with the parameters learning as
 *     they go (Amengual, 2008, 3.2.2)
 */
public record ModelEvidence(
    String model,
    double logMarginal,
    double marginalError,
    double logPredictive,
    double predictiveError) {
  /** The predictive likelihood is the ratio of two marginal likelihoods. */
  public static ModelEvidence of(String model, Estimator.Result whole, Estimator.Result earlier) {
    double marginal = figure(whole, Fit.EVIDENCE);
    double error = figure(whole, Fit.EVIDENCE_ERROR);
    double earlierError = figure(earlier, Fit.EVIDENCE_ERROR);
    return new ModelEvidence(
        model,
        marginal,
        error,
        marginal - figure(earlier, Fit.EVIDENCE),
        Math.sqrt(error * error + earlierError * earlierError));
  }

  /**
   * Whether the tasks' likelihoods are densities of the same data. Families differ in which implied
   * and realized measures they score, and on what scale, so across them only returns will do.
   */
  public static boolean areComparable(List<Estimator.Task> tasks) {
    long families =
        tasks.stream()
            .map(task -> List.of(task.model().family(), task.filter().kind()))
            .distinct()
            .count();
    return families == 1
        || Calibration.channels(tasks.get(0).history()).equals(Set.of(Channel.RETURN));
  }

  private static double figure(Estimator.Result result, String name) {
    return result.diagnostics().getOrDefault(name, Double.NaN);
  }
}
