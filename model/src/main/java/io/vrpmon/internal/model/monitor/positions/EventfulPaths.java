package io.vrpmon.internal.model.monitor.positions;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.market.clock.ComingEvent;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.monitor.conversion.EventShocks;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.VariancePaths;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * A model's paths with scheduled events added.
 *
 * @param atClose false if the paths' first session is the one in progress
 */
record EventfulPaths(VariancePaths ordinary, MarketTime time, boolean atClose, long key) {
  /** The events in the paths' sessions after one, and up to another. */
  List<ComingEvent> events(int after, int through) {
    return time.inSessions(after - offset(), through - offset());
  }

  /** As {@link VariancePaths#of}. */
  Draws of(int horizon, ToDoubleFunction<IntToDoubleFunction> figure) {
    List<ComingEvent> events = events(0, horizon);
    if (events.isEmpty()) {
      return ordinary.of(horizon, figure);
    }
    var shocks = new EventShocks(events, RandomStream.derive(key, "events"));
    var paths = new AtomicInteger();
    return ordinary.of(
        horizon,
        path -> {
          IntToDoubleFunction added =
              shocks.squares(paths.getAndIncrement(), path.applyAsDouble(horizon) / horizon);
          return figure.applyAsDouble(
              sessions -> path.applyAsDouble(sessions) + added.applyAsDouble(sessions - offset()));
        });
  }

  private int offset() {
    return atClose ? 0 : 1;
  }
}
