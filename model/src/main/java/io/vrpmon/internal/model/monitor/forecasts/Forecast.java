package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Predictive distributions at one horizon.
 *
 * @param horizonDays of a swap's variance, the premium's horizon that it belongs to; else null
 */
public record Forecast(
    int horizonSessions, @Nullable Integer horizonDays, Map<Target, Draws> targets) {
  /** The sessions in a month. A forecast is scored only if its horizon is at most this. */
  public static final int MONTH = 22;

  /** The horizons, in sessions, of every target but a swap's variance. */
  public static final List<Integer> HORIZONS = List.of(1, 5, MONTH);

  /** The tenor of the premium that is forecast and that alerts watch. */
  public static final int PREMIUM_DAYS = MonthTenor.DAYS;

  public Forecast {
    targets = Collections.unmodifiableMap(new EnumMap<>(targets));
  }

  public Draws of(Target target) {
    return Objects.requireNonNull(targets.get(target));
  }

  /** The weighted mixture of several models' forecasts at one horizon. */
  public static Forecast mixture(List<Forecast> parts, double[] weights) {
    Forecast first = parts.get(0);
    Map<Target, Draws> mixed = new EnumMap<>(Target.class);
    for (Target target : first.targets.keySet()) {
      mixed.put(
          target, Draws.mixture(parts.stream().map(part -> part.of(target)).toList(), weights));
    }
    return new Forecast(first.horizonSessions, first.horizonDays, mixed);
  }
}
