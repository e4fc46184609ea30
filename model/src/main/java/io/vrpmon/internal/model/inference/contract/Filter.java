package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A filter on one series. Mutable; its state is a function of the observations and keys it was
 * given.
 */
public interface Filter {
  /**
   * What one step found.
   *
   * @param logScore the log predictive density of all that was observed; 0 if nothing was
   * @param jumpProbability that the session held a jump
   */
  record Step(double logScore, double jumpProbability, double effectiveSize) {
    public boolean isFinite() {
      return Double.isFinite(logScore + jumpProbability + effectiveSize);
    }
  }

  /**
   * Advances over {@code observation.years()} and weighs what is there. All randomness derives from
   * the key.
   */
  Step assimilate(Observation observation, long key);

  /** The state at the end of the last step. It does not change the filter, nor change with it. */
  StateCloud posterior();

  /**
   * The model to price and forecast with: the given one, unless the filter has learned other
   * parameters.
   */
  default Model model(Model given) {
    return given;
  }

  /**
   * Names what {@link #save} writes. Give it another name whenever the entries or their meaning
   * change: a stored state of another name is then derived again from the sessions, and not read.
   */
  default String layout() {
    return getClass().getSimpleName() + " 1";
  }

  /**
   * Tells a new filter that learns parameters to start from these posterior draws.
   *
   * @param dataThrough the last session that they have seen, which is not learned from twice
   */
  default void learnFrom(List<Parameters> draws, @Nullable LocalDate dataThrough) {}

  /** A state, with the parameters that were drawn together with it. */
  record JointDraw(Model model, double[] state) {}

  /** Equally weighted draws, if the filter learns parameters; else none. */
  default List<JointDraw> jointDraws() {
    return List.of();
  }

  void save(StateWriter out);

  /**
   * Takes on the state of a filter with the same model and settings, whatever this one has seen.
   */
  void restore(StateReader in);

  /**
   * Further figures to publish with the state, such as lag-smoothed states and learned parameters,
   * in a fixed order.
   */
  default Map<String, Double> details() {
    return Map.of();
  }

  /**
   * The sessions that a fixed-lag filter can still revise, oldest first and ending with the last.
   */
  default List<SmoothedSession> smoothed() {
    return List.of();
  }

  /**
   * Runs a new filter over a history. An override may skip work that only outputs need, but gives
   * the same bits.
   */
  default double logLikelihood(List<Observation> history, long seed) {
    double sum = 0;
    for (int t = 0; t < history.size() && sum > Double.NEGATIVE_INFINITY; t++) {
      sum += assimilate(history.get(t), RandomStream.derive(seed, t)).logScore();
    }
    return sum;
  }
}
