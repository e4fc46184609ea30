package io.vrpmon.internal.replay.backtest.risk;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import io.vrpmon.internal.replay.report.MarketLevels;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A 30-day variance swap sold at a session's close, struck at the market's implied variance and
 * settled on close-to-close returns. Amounts are volatility points for a vega of 1, with no costs.
 *
 * @param forecast what the model's premium said the seller would earn
 */
public record SwapTrade(LocalDate date, double forecast, double payoff) {
  /** One trade for each premium whose month is over, with every return of that month known. */
  public static List<SwapTrade> all(List<Observation> sessions, Map<LocalDate, Double> premia) {
    List<SwapTrade> trades = new ArrayList<>();
    LocalDate last = sessions.get(sessions.size() - 1).date();
    for (int i = 0; i < sessions.size(); i++) {
      Observation sold = sessions.get(i);
      LocalDate expiry = sold.date().plusDays(Forecast.PREMIUM_DAYS);
      double floating =
          sessions.subList(i + 1, sessions.size()).stream()
              .takeWhile(day -> !day.date().isAfter(expiry))
              .mapToDouble(
                  day ->
                      day.logReturn() * day.logReturn() / Units.SESSION * day.agenda().yearScale())
              .average()
              .orElse(Double.NaN);
      double strike = MarketLevels.monthImplied(sold);
      // A swap pays vega / (2 strike) for each squared point, and a variance of 1 has 10,000.
      double perVariance = 10_000 / (2 * TraderWords.points(strike));
      SwapTrade trade =
          new SwapTrade(
              sold.date(),
              -perVariance * premia.getOrDefault(sold.date(), Double.NaN),
              perVariance * (strike - floating));
      if (!expiry.isAfter(last) && Double.isFinite(trade.forecast + trade.payoff)) {
        trades.add(trade);
      }
    }
    return trades;
  }
}
