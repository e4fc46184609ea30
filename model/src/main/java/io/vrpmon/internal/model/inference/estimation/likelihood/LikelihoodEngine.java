package io.vrpmon.internal.model.inference.estimation.likelihood;

import java.util.List;

/**
 * Where batches of likelihoods are computed. Each result depends on its own vector and seed alone.
 */
public interface LikelihoodEngine {
  /**
   * For each vector, the log-likelihood of each span. A sum that is not finite means impossible.
   */
  List<double[]> logLikelihoods(LikelihoodBatch batch);
}
