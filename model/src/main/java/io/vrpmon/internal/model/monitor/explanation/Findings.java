package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one step gave for one model, in the forms that figures are read from. */
record Findings(List<Object> items) {
  /** Takes a model's part of a step's outputs and verdicts. The book is any model's. */
  static Findings of(String model, List<Object> step) {
    List<Object> items = new ArrayList<>();
    for (Object found : step) {
      if (found instanceof Output.Valuation valuation) {
        items.add(valuation.book());
        items.addAll(valuation.positions());
      } else if (found instanceof Output output && concerns(model, output.stamp())) {
        items.add(output);
      } else if (found instanceof Verdict verdict && concerns(model, verdict.stamp())) {
        items.add(verdict);
        // A figure that exists only for a rule, such as a ratio to a recent level, is read from
        // this.
        items.add(verdict.reading());
      }
    }
    return new Findings(items);
  }

  /** Alerts on inputs and positions name no model. */
  static boolean concerns(String model, Stamp stamp) {
    return stamp.model().equals(model) || stamp.model().isEmpty();
  }

  <T> List<T> all(Class<T> type) {
    return items.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The stamp of the model's figures; empty if it gave none. */
  Optional<Stamp> stamp() {
    return all(Output.Premium.class).stream().map(Output::stamp).findFirst();
  }

  Output.@Nullable State state() {
    return all(Output.State.class).stream().findAny().orElse(null);
  }
}
