package io.vrpmon.internal.replay.backtest;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.report.MarketLevels;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** A day that an alert should not miss: a fall of over 2% and over three standard deviations. */
record Shock(LocalDate date, double logReturn, double deviations) {
  private static final double SMALLEST_FALL = 0.02;
  private static final double MIN_DEVIATIONS = 3;
  private static final int TRAILING_SESSIONS = 22;

  /**
   * Deviations are by the previous close's implied variance, or failing that the past month's
   * returns.
   */
  static List<Shock> all(List<Observation> sessions, LocalDate from) {
    List<Shock> shocks = new ArrayList<>();
    for (int i = 1; i < sessions.size(); i++) {
      Observation day = sessions.get(i);
      if (!day.date().isBefore(from) && day.logReturn() < -SMALLEST_FALL) {
        double deviations =
            -day.logReturn()
                / Math.sqrt(usualVariance(sessions.subList(Math.max(0, i - TRAILING_SESSIONS), i)));
        if (deviations > MIN_DEVIATIONS) {
          shocks.add(new Shock(day.date(), day.logReturn(), deviations));
        }
      }
    }
    return shocks;
  }

  private static double usualVariance(List<Observation> before) {
    double implied = MarketLevels.monthImplied(before.get(before.size() - 1));
    return Double.isNaN(implied)
        ? before.stream()
            .filter(day -> day.has(Channel.RETURN))
            .mapToDouble(day -> day.logReturn() * day.logReturn())
            .average()
            .orElse(Double.NaN)
        : implied * Units.SESSION;
  }
}
