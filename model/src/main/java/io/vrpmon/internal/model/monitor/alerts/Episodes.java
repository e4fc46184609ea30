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
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Which rules are firing for one model or symbol. Each fires and resolves once an episode. */
public final class Episodes {
  private final Set<String> firing = new TreeSet<>();

  /**
   * What a rule saw.
   *
   * @param message words it, given whether the episode is ending
   */
  record Reading(double value, double fire, double resolve, Function<Boolean, String> message) {
    /** A reading whose levels are in the unit that {@code seen} speaks in, and are added to it. */
    static Reading of(double value, AlertRules.Levels levels, Supplier<String> seen) {
      return new Reading(
          value,
          levels.fire(),
          levels.resolve(),
          ending ->
              seen.get()
                  + (ending
                      ? "; resolves below " + rounded(levels.resolve())
                      : "; threshold " + rounded(levels.fire())));
    }
  }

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
      String message = reading.message.apply(wasFiring);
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
                    Reading.of(stale.size(), levels, seen),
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
