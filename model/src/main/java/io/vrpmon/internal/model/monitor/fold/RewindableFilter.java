package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.function.Function;

/** A filter that can return to its last closed session, after a nowcast or a failed step. */
final class RewindableFilter {
  private final Filter filter;
  private byte[] closed = {};

  RewindableFilter(Filter filter) {
    this.filter = filter;
    commit();
  }

  Filter filter() {
    return filter;
  }

  /**
   * Takes a step and reads what it found. The step is kept only if it closes a session and the
   * reading succeeds.
   */
  <T> T step(Observation seen, long key, Function<Filter.Step, T> reading) {
    boolean keep = false;
    try {
      Filter.Step filtered = filter.assimilate(seen, key);
      if (!filtered.isFinite()) {
        throw new ArithmeticException("the data are impossible under the model");
      }
      T found = reading.apply(filtered);
      keep = seen.isFinal();
      return found;
    } finally {
      if (keep) {
        commit();
      } else {
        filter.restore(new StateReader(closed));
      }
    }
  }

  private void commit() {
    StateWriter out = new StateWriter();
    filter.save(out);
    closed = out.toBytes();
  }

  void save(StateWriter out) {
    out.writeBytes(closed);
  }

  void restore(StateReader in) {
    closed = in.readBytes();
    filter.restore(new StateReader(closed));
  }
}
