package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Keeps what subscribers are told of a symbol's episodes in order: each starts once and ends once,
 * however often the state behind it is derived again. Valuations are never restated, so the rules
 * on positions are judged here, as those are published.
 */
public final class PublishedAlerts {
  private final OpenAlerts ofPositions = new OpenAlerts();
  private final OpenAlerts told;

  /** Subscribers take the given alerts to be firing. */
  public PublishedAlerts(OpenAlerts told) {
    this.told = told;
  }

  public OpenAlerts told() {
    return told;
  }

  /** Publishes an output unless it repeats an alert, and after a valuation the alerts on it. */
  public void publish(
      Output output, AlertRules rules, Consumer<Verdict> verdicts, Consumer<Output> out) {
    if (output instanceof Output.Ongoing ongoing) {
      told.ongoing(ongoing.now()).ifPresent(out);
    } else if (!(output instanceof Output.Alert alert) || told.note(alert)) {
      out.accept(output);
    }
    if (output instanceof Output.Valuation valuation) {
      new Judge(rules, ofPositions, verdicts, alert -> publish(alert, rules, verdicts, out))
          .positions(valuation);
    }
  }

  /** The alerts to publish, for subscribers to have the episodes that a state implies. */
  public List<Output.Alert> changesTo(OpenAlerts implied, Function<String, Stamp> stamps) {
    return told.changesTo(implied.and(ofPositions), stamps);
  }

  /** The alerts to publish when the rules change. */
  public List<Output.Alert> endedBy(
      AlertRules before, AlertRules after, Function<String, Stamp> stamps) {
    ofPositions.follow(before, after);
    return told.endedBy(before, after, stamps);
  }

  public void save(StateWriter out) {
    told.save(out);
    ofPositions.save(out);
  }

  public void restore(StateReader in) {
    told.restore(in);
    ofPositions.restore(in);
  }
}
