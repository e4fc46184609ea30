package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;

/**
 * What one rule made of one step.
 *
 * @param episode the name that its alerts carry
 */
public record Verdict(
    Stamp stamp,
    AlertRule rule,
    String episode,
    FigureReading reading,
    boolean wasFiring,
    boolean firing) {

  /** The level that the figure was held against. */
  public double level() {
    return wasFiring ? rule.levels().resolve() : rule.levels().fire();
  }

  /** What was seen, in a trader's words. */
  public String message() {
    String level = FigureReading.exact(level());
    if (!wasFiring) {
      return reading.words().get() + "; threshold " + level;
    }
    return "%s; resolves %s %s%s"
        .formatted(
            reading.words().get(),
            rule.levels().above() ? "below" : "above",
            level,
            firing && rule.levels().resolves(reading.value()) ? " at a close" : "");
  }

  /** The figure worked out and compared, such as {@code x = a / b = 20 / 4 = 5 >= 2.5}. */
  public String arithmetic() {
    double value = reading.value();
    String sign =
        rule.levels().above() ? (value >= level() ? ">=" : "<") : (value <= level() ? "<=" : ">");
    return "%s = %s%s %s %s"
        .formatted(
            reading.figure(),
            reading.working().get(),
            FigureReading.worked(value),
            sign,
            FigureReading.exact(level()));
  }

  Output.Alert alert() {
    return new Output.Alert(
        stamp, episode, firing, reading.value(), level(), message(), rule.severity(), arithmetic());
  }
}
