package io.vrpmon.internal.model.monitor.positions;

import java.time.LocalDate;
import java.util.List;

/**
 * A past crisis, from its first large fall.
 *
 * @param volatilities the S&amp;P 500's realized volatility in points over the first {@link
 *     #SESSIONS} of it, from daily closes. They stand in for a history that does not cover it.
 */
record Crisis(String name, LocalDate from, List<Double> volatilities) {
  static final List<Crisis> ALL =
      List.of(
          of("russia-1998", "1998-08-27", 62.1, 64.2, 54.4, 43.2, 30.3, 25.9, 23.1),
          of("lehman-2008", "2008-09-29", 146.3, 81.5, 79.0, 82.8, 70.7, 57.9, 47.6),
          of("downgrade-2011", "2011-08-04", 77.8, 75.6, 59.3, 47.8, 36.9, 29.8, 24.4),
          of("volatility-2018", "2018-02-02", 34.0, 44.9, 34.6, 26.4, 21.1, 16.3, 16.1),
          of("covid-2020", "2020-02-24", 54.1, 46.2, 50.9, 88.1, 62.2, 46.2, 37.7));

  private static final List<Integer> SESSIONS = List.of(1, 5, 10, 21, 63, 126, 210);

  /** Later sessions are taken to have a volatility of 20 points. */
  private static final double LATER_VARIANCE = 0.04;

  private static Crisis of(String name, String from, Double... volatilities) {
    return new Crisis(name, LocalDate.parse(from), List.of(volatilities));
  }

  /** The index's sum of annualised squared returns over the first so many sessions. */
  double standInSquares(int sessions) {
    int before = 0;
    double sumBefore = 0;
    for (int i = 0; i < SESSIONS.size(); i++) {
      int count = SESSIONS.get(i);
      double volatility = volatilities.get(i) / 100;
      double sum = count * volatility * volatility;
      if (sessions <= count) {
        return sumBefore + (sum - sumBefore) * (sessions - before) / (count - before);
      }
      before = count;
      sumBefore = sum;
    }
    return sumBefore + LATER_VARIANCE * (sessions - before);
  }
}
