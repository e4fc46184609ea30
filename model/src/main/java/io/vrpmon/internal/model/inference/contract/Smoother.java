package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.function.Consumer;

/** Estimates every session of a history in hindsight. A model may be its own smoother. */
public interface Smoother {
  /**
   * Gives each session once, oldest first.
   *
   * @param settings of the filter that the user chose, as a guide to the effort
   */
  void smooth(
      List<Observation> history, FilterSettings settings, long seed, Consumer<SmoothedSession> out);
}
