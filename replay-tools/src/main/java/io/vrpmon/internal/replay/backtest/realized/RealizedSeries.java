package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The sessions that have a realized variance, and the targets that forecasts of it are scored on.
 */
final class RealizedSeries {
  private final List<Observation> days = new ArrayList<>();

  /** Each day's position among all sessions. */
  private final List<Integer> positions = new ArrayList<>();

  /** A variance of zero is a dead feed, and has no logarithm. */
  RealizedSeries(List<Observation> sessions) {
    for (int i = 0; i < sessions.size(); i++) {
      if (sessions.get(i).realized().variance() > 0) {
        days.add(sessions.get(i));
        positions.add(i);
      }
    }
  }

  int size() {
    return days.size();
  }

  Observation day(int index) {
    return days.get(index);
  }

  /** The mean over the days up to and including this one; NaN if there are too few. */
  double trailing(int index, int length, ToDoubleFunction<Observation> value) {
    if (index + 1 < length || index >= days.size()) {
      return Double.NaN;
    }
    double sum = 0;
    for (int i = index - length + 1; i <= index; i++) {
      sum += value.applyAsDouble(days.get(i));
    }
    return sum / length;
  }

  double trailingVariance(int index, int length) {
    return trailing(index, length, day -> day.realized().variance() * day.agenda().yearScale());
  }

  /** The mean realized variance of the following days; NaN if they are not all in. */
  double target(int index, int horizon) {
    return trailingVariance(index + horizon, horizon);
  }

  /** Whether a target skips no session for want of a realized variance. */
  boolean isUnbroken(int index, int horizon) {
    return positions.get(index + horizon) - positions.get(index) == horizon;
  }
}
