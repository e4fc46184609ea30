package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/** A model that draws whole latent paths given a history and can score them, as EM needs. */
public interface ScoredPaths {
  /** Builds the model, or refuses one that has no such paths. */
  static ScoredPaths of(ModelDefinition definition, Parameters values) {
    if (definition.build(values) instanceof ScoredPaths smoothing) {
      return smoothing;
    }
    throw new InvalidInputException(definition.name() + " has no smoother that scores whole paths");
  }

  /**
   * Draws paths from the smoothing distribution, by path and then session. A point is the state at
   * that close, followed by whatever else the model needs to say how it got there.
   */
  double[][][] smooth(List<Observation> history, int particles, int paths, long seed);

  /**
   * The log density of each session's point and data given the point before, by path and then
   * session. The first session has no point before it, and gets zero.
   */
  double[][] logDensities(List<Observation> history, double[][][] paths);
}
