package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.market.journal.Observation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A second filter, for models with a long memory, that sees each session only as it leaves the
 * monitor's recent ones. Catching up under new parameters starts from it, so that what took years
 * to learn is kept.
 */
final class TrailingFilter {
  private static final Logger LOG = LoggerFactory.getLogger(TrailingFilter.class);

  private final Model model;
  private final FilterSettings settings;
  private byte[] state = {};

  /** Holds {@link #state}, or is null. */
  private @Nullable Filter filter;

  TrailingFilter(Model model, FilterSettings settings) {
    this.model = model;
    this.settings = settings;
  }

  /** The filter as saved; empty until it has seen a session. */
  byte[] state() {
    return state;
  }

  void restore(byte[] saved) {
    state = saved;
    filter = null;
  }

  /** A session that the filter cannot take is left out, as the live filter left it out. */
  void advance(Observation session, long key) {
    if (!model.hasLongMemory()) {
      return;
    }
    Filter next = filter == null ? restored() : filter;
    filter = null;
    try {
      if (next.assimilate(session, key).isFinite()) {
        StateWriter out = new StateWriter();
        next.save(out);
        state = out.toBytes();
        filter = next;
      }
    } catch (RuntimeException problem) {
      LOG.debug("the trailing filter skips {}", session.date(), problem);
    }
  }

  private Filter restored() {
    Filter made = model.filter(settings);
    if (state.length > 0) {
      made.restore(new StateReader(state));
    }
    return made;
  }
}
