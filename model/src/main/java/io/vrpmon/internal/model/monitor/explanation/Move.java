package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.monitor.alerts.Figure;
import java.util.Map;

/**
 * How one figure went from the previous close to now. An end that is not known is NaN, and there
 * are then no shares.
 *
 * @param byInput shares that add up to the change: of time, of each input, and of any change of
 *     parameters, the past or the positions in between
 * @param byTenor shares that add up to that of implied variance; empty if that is not split
 */
public record Move(
    Figure figure,
    double before,
    double after,
    Map<String, Double> byInput,
    Map<String, Double> byTenor) {
  /** The share of a session's passing, with no data. */
  public static final String TIME = "time";

  public double change() {
    return after - before;
  }
}
