package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A model with its parameters. Immutable and safe to share between threads. A state is a plain
 * array.
 */
public interface Model {
  /** The part that is unidentified when no price of variance is read. */
  String PREMIUM = "premium";

  /** The state's entries, named as {@code price --state} takes them. */
  List<String> stateNames();

  /**
   * A new, ordinary state: where simulations start, and the default of entries that a user leaves
   * out.
   */
  double[] typicalState();

  /** Spot diffusive variance, annualised, on the close-to-close scale. */
  double variance(double[] state);

  /** Jumps a year under P; zero in a model with none. */
  double intensity(double[] state);

  /**
   * Prices variance over one horizon. Work that does not depend on the state is done here, once.
   */
  VarianceTerm term(double years);

  /**
   * Moves the state one session under P, in place, and says what happened. Called millions of
   * times. A jump is drawn by {@link RandomStream#occurs}, which lets a forecast try it more often.
   */
  void advance(double[] state, RandomStream random, SessionPath path);

  /** Whether {@link #advanceAll} works on whole rows. If not, forecasts keep fewer paths. */
  default boolean advancesInRows() {
    return false;
  }

  /** Moves many paths one session. A model may override this to work on whole rows. */
  default void advanceAll(PathBatch paths) {
    double[][] rows = paths.states();
    PathBatch.Outcomes outcomes = paths.outcomes();
    double[] state = new double[rows.length];
    SessionPath session = new SessionPath();
    for (int i = 0; i < paths.size(); i++) {
      for (int entry = 0; entry < state.length; entry++) {
        state[entry] = rows[entry][i];
      }
      advance(state, paths.random(i), session);
      for (int entry = 0; entry < state.length; entry++) {
        rows[entry][i] = state[entry];
      }
      outcomes.logReturn()[i] = session.logReturn;
      outcomes.quadraticVariation()[i] = session.quadraticVariation();
      outcomes.realizedVariance()[i] = session.realizedVariance;
      outcomes.spotVariance()[i] = variance(state);
    }
  }

  /**
   * Simulates the data of the session just advanced over, with measurement errors.
   *
   * @param blank an empty observation that gives the date
   */
  Observation observe(double[] state, SessionPath path, Observation blank, RandomStream random);

  /** A new filter that has seen nothing. The kind is one of the definition's. */
  Filter filter(FilterSettings settings);

  /** The filter with an unbiased likelihood that checks this one, if this one's is approximate. */
  default Optional<FilterSettings> exactFilterFor(FilterSettings settings) {
    return Optional.empty();
  }

  /**
   * A new filter to run under one posterior draw of the parameters. Many run beside the main one,
   * so by default each has an eighth of its particles.
   */
  default Filter filterForDraws(FilterSettings settings) {
    int enough = Math.min(settings.particles(), 64);
    return filter(settings.withParticles(Math.max(enough, settings.particles() / 8)));
  }

  /**
   * Further figures to publish with the state, such as other factors, conditional moments and
   * equity premia.
   */
  default List<StateFunction> details() {
    return List.of();
  }

  /**
   * Measures for the risk-aversion topic, which are also forecast. The first is named {@link
   * StateFunction#RISK_AVERSION}. Empty if the model does not price diffusive variance risk.
   */
  default List<StateFunction> riskAversion() {
    return List.of();
  }

  /**
   * A session less the inputs that this filter passes over although another would read them. Only
   * the rest can identify a figure or a parameter.
   */
  default Observation reading(Observation seen, FilterSettings settings) {
    return seen;
  }

  /**
   * A filter with the default one's likelihood and no noise, which a fit takes if it may choose.
   */
  default Optional<FilterSettings> filterForFits() {
    return Optional.empty();
  }

  /** Sessions after which a filter's start no longer matters. Earlier outputs are marked. */
  default int warmUpSessions() {
    return 126;
  }

  /**
   * The parts of the outputs that rest on the parameters alone, because no input measures them.
   * Names are in snake case and reach subscribers.
   *
   * @param inputs the channels that recent sessions held
   * @param tenors the most implied variances that one of those sessions held
   */
  default List<String> unidentified(Set<Channel> inputs, int tenors) {
    return inputs.contains(Channel.IMPLIED) ? List.of() : List.of(PREMIUM);
  }

  /**
   * What a fit of several markets takes off each session's log-likelihood, so that it also weighs
   * forecasts further ahead than one session. It must not depend on random numbers.
   */
  default double[] forecastLosses(List<Observation> history) {
    return new double[history.size()];
  }
}
