package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.Optional;

/**
 * A model whose state and data have a joint density in closed form, session by session. That is all
 * that the adapted particle filter, the practical filter and the Gibbs sampler ask of a family.
 *
 * <p>A state begins with its positive factors, such as the variance, and then the regime (0 or 1)
 * if there are two. The remaining entries are derived: they follow from the factors and the data,
 * as a pricing error does. A state of zeros stands for the time before the first session.
 */
public interface PathModel extends Model {
  /** The number of positive factors at the head of a state: 1 or 2. */
  int factors();

  /** The number of regimes: 1 or 2. */
  int regimes();

  /** Whether a session can hold a jump. */
  boolean jumps();

  /** The names of parameters whose sum must not be negative under the paper's prior. */
  default List<String> positiveSum() {
    return List.of();
  }

  default boolean isAdmissible() {
    return positiveSum().stream().mapToDouble(parameters()::get).reduce(0, Double::sum) >= 0;
  }

  Parameters parameters();

  /** The same model at other values. */
  PathModel with(Parameters values);

  /** One density for each observation, for use by one thread. */
  List<SessionDensity> densities(List<Observation> observations);

  /**
   * Each session's log predictive density, with the factors, jumps and regimes integrated out by a
   * quick approximation that has no noise. Empty if the model has none.
   */
  default Optional<double[]> approximateLogScores(List<Observation> history) {
    return Optional.empty();
  }

  /** Reads a setting that is either on or off. */
  static boolean isOn(Parameters values, String name) {
    double value = values.get(name);
    if (value != 0 && value != 1) {
      throw new InvalidInputException(name + " must be 0 or 1, not " + value);
    }
    return value == 1;
  }
}
