package io.vrpmon.spi;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The equations of a model with given parameters: initial law, transition, observation laws and
 * variance term. A state is an array with one entry for each of {@link #stateNames}.
 *
 * <p>An implementation is immutable, since threads share it. For results that are the same on every
 * machine, it draws only from the given {@link Shocks}, and uses {@link StrictMath} for {@code
 * exp}, {@code log} and their kin. Missing data need no code: a missing figure's law is not used.
 */
public interface StateSpace {
  /** The state's entries, as {@code price --state} and {@code simulate} name them. */
  List<String> stateNames();

  /**
   * The initial law: draws a new state for the time before the first session. It should be wide
   * enough for a history that starts in a crisis.
   */
  double[] initialState(Shocks shocks);

  /**
   * The transition under the real-world measure: moves the state in place.
   *
   * @param years a session, or the part of one that a nowcast has seen
   */
  void advance(double[] state, double years, Shocks shocks);

  /** The law of the log return over a step, less the riskless rate, and with any jump in it. */
  Law logReturn(double[] before, double[] after, double years);

  /**
   * The law of a quoted implied variance, given the model's own price for that contract. Quotes err
   * independently. By default the model reads none, and its premium rests on its parameters.
   *
   * @param years to the contract's expiry
   */
  default Optional<Law> impliedVariance(double modelPrice, double years) {
    return Optional.empty();
  }

  /**
   * The law of a whole session's realized variance, on the scale of the input, which may leave out
   * the night. By default the model does not read it.
   */
  default Optional<Law> realizedVariance(double[] before, double[] after) {
    return Optional.empty();
  }

  /**
   * The variance term: expected variance over a horizon, as a function of the state. Do here, once,
   * the work that does not depend on the state.
   */
  Function<double[], VarianceRates> varianceTerm(double years);

  /** Spot diffusive variance, from close to close. */
  double variance(double[] state);

  /** Expected jumps a year; zero by default. */
  default double intensity(double[] state) {
    return 0;
  }

  /** The jump of the log price in the step that led to this state; zero if there was none. */
  default double returnJump(double[] state) {
    return 0;
  }
}
