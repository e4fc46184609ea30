package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.market.journal.Observation;

/**
 * A model with an initial law, a transition and an observation density. From these it gets the
 * bootstrap filter of Gordon, Salmond and Smith (1993), and so a likelihood and a smoother.
 */
public interface BootstrapModel extends Model {
  /** The bootstrap filter, for a definition's list of filters. */
  FilterSettings FILTER = FilterSettings.of("bootstrap", 10_000);

  /** The density of one session's data. For use by one thread. */
  interface ObservationDensity {
    /**
     * The log density given one move of the state. A missing channel adds nothing. Entries of
     * {@code after} that follow from the data, such as pricing errors, are written here.
     */
    double logDensity(double[] before, double[] after, SessionPath move);
  }

  /** Draws the state before the first session. By default only its first entry is uncertain. */
  default double[] initialState(RandomStream random) {
    double[] state = typicalState();
    // The mean stays, and the spread is wide enough for a history that starts in a crisis.
    state[0] *= PortableMath.exp(random.normal() - 0.5);
    return state;
  }

  /** Moves the state in place over a session, or over the part of one that a nowcast has seen. */
  void advance(double[] state, double years, RandomStream random, SessionPath path);

  ObservationDensity observationDensity(Observation seen);

  @Override
  default void advance(double[] state, RandomStream random, SessionPath path) {
    advance(state, Units.SESSION, random, path);
  }

  /** A model with faster filters overrides this, and calls it for the kind {@link #FILTER}. */
  @Override
  default Filter filter(FilterSettings settings) {
    return new ParticleFilter(new BootstrapProposal(this), settings.particles());
  }

  static boolean isChosenBy(FilterSettings settings) {
    return settings.kind().equals(FILTER.kind());
  }
}
