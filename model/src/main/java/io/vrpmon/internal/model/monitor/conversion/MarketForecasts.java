package io.vrpmon.internal.model.monitor.conversion;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * A model's densities as the market's.
 *
 * @param horizonDays the premium's horizons, in the market's days
 * @param hasRealized whether the symbol has a realized variance. If not, its forecast is of the
 *     variance from close to close.
 */
public record MarketForecasts(
    MarketTime time, List<Integer> horizonDays, boolean hasRealized, long key) {
  /** The horizons to simulate swaps over, for each to hold the market's number of sessions. */
  public List<Integer> modelDays() {
    return horizonDays.stream().map(time.agenda()::modelDays).toList();
  }

  /** The swaps among the forecasts must be those of the first {@link #modelDays}, in order. */
  public List<Forecast> of(List<Forecast> own) {
    if (time.isPlain()) {
      return own;
    }
    List<Forecast> market = new ArrayList<>();
    Iterator<Integer> swapDays = horizonDays.iterator();
    for (Forecast forecast : own) {
      int horizon = forecast.horizonSessions();
      var shocks = new EventShocks(time.inSessions(0, horizon), RandomStream.derive(key, "events"));
      Map<Target, Draws> targets = new EnumMap<>(Target.class);
      forecast
          .targets()
          .forEach((target, draws) -> targets.put(target, moved(target, draws, horizon, shocks)));
      market.add(
          new Forecast(horizon, forecast.horizonDays() == null ? null : swapDays.next(), targets));
    }
    return market;
  }

  private Draws moved(Target target, Draws draws, int horizon, EventShocks shocks) {
    double year = time.agenda().yearScale();
    return switch (target) {
      case RETURN -> draws.moved((path, value) -> value + shocks.logReturn(path), draws.mean());
      case SPOT_VARIANCE -> MarketFigures.stretched(draws, year, 0);
      case PREMIUM -> MarketFigures.stretched(draws, year, eventPremium(horizon));
      case SWAP_VARIANCE -> withSquares(draws, horizon, shocks);
      case REALIZED_VARIANCE ->
          hasRealized
              ? draws.moved(
                  (path, value) -> year * value * (1 + shocks.realizedSessions(path) / horizon),
                  year * draws.mean() * (1 + shocks.meanRealizedSessions() / horizon))
              : withSquares(draws, horizon, shocks);
    };
  }

  private Draws withSquares(Draws draws, int horizon, EventShocks shocks) {
    double year = time.agenda().yearScale();
    return draws.moved(
        (path, value) ->
            year * (value + shocks.squares(path, value).applyAsDouble(horizon) / horizon),
        year * (draws.mean() + shocks.meanSquares() / horizon));
  }

  /** What events add to the month's premium, so many sessions from now. */
  private double eventPremium(int sessions) {
    int days = (int) Math.round(sessions * Units.DAYS_PER_YEAR / time.agenda().sessionsPerYear());
    return time.annualised(
        days, days + Forecast.PREMIUM_DAYS, event -> event.variance() - event.impliedVariance());
  }
}
