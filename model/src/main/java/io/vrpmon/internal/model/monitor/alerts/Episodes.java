package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Which rules are firing for one model or symbol. Each fires and resolves once an episode. */
public final class Episodes {
  private final Set<String> firing = new TreeSet<>();

  /** What a rule saw; {@code seen} completes a sentence that the threshold is added to. */
  record Reading(double value, double fire, double resolve, Supplier<String> seen) {}

  public boolean isFiring(String rule) {
    return firing.contains(rule);
  }

  /** Publishes the alert if it changes its rule's status. */
  public void report(Output.Alert alert, Consumer<Output> out) {
    if (alert.firing() ? firing.add(alert.rule()) : firing.remove(alert.rule())) {
      out.accept(alert);
    }
  }

  void judge(
      Stamp stamp,
      AlertRules.Rule rule,
      Reading reading,
      boolean mayResolve,
      Consumer<Output> out) {
    boolean wasFiring = isFiring(rule.label());
    if (wasFiring ? mayResolve && reading.value < reading.resolve : reading.value >= reading.fire) {
      double threshold = wasFiring ? reading.resolve : reading.fire;
      String message =
          reading.seen.get()
              + (wasFiring ? "; resolves below " : "; threshold ")
              + rounded(threshold);
      report(
          new Output.Alert(stamp, rule.label(), !wasFiring, reading.value, threshold, message),
          out);
    }
  }

  /** The rule's levels. If it is off, any episode that it left open is ended. */
  Optional<AlertRules.Levels> levels(
      Stamp stamp, AlertRules rules, AlertRules.Rule rule, Consumer<Output> out) {
    if (!rules.levels().containsKey(rule)) {
      report(new Output.Alert(stamp, rule.label(), false, 0, 0, "the rule was turned off"), out);
    }
    return Optional.ofNullable(rules.levels().get(rule));
  }

  /** The stale-input rule, which concerns the symbol and no model. */
  public void judgeInputs(Stamp stamp, AlertRules rules, Set<Channel> stale, Consumer<Output> out) {
    Supplier<String> seen =
        () ->
            "stale inputs: "
                + (stale.isEmpty()
                    ? "none"
                    : stale.stream().map(Channel::label).collect(Collectors.joining(", ")));
    levels(stamp, rules, AlertRules.Rule.STALE_INPUT, out)
        .ifPresent(
            levels ->
                judge(
                    stamp,
                    AlertRules.Rule.STALE_INPUT,
                    new Reading(stale.size(), levels.fire(), levels.resolve(), seen),
                    true,
                    out));
  }

  static String rounded(double value) {
    return new java.math.BigDecimal(value, new java.math.MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }

  public void save(StateWriter out) {
    out.writeList(firing, (rule, to) -> to.writeText(rule));
  }

  public void restore(StateReader in) {
    firing.clear();
    firing.addAll(in.readList(StateReader::readText));
  }
}
