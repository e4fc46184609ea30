package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One symbol's alert levels. A rule that is left out is off. */
public record AlertRules(Map<Rule, Levels> levels) {
  /** The rules, each with the unit of its levels. */
  public enum Rule {
    /** Intensity over its own recent geometric mean. */
    INTENSITY_SPIKE(2.5, 2),
    /** The probability that the session held a jump. */
    JUMP(0.9, 0.5),
    /**
     * Standard deviations of the 30-day premium below its recent mean. The rule also fires when the
     * premium is inverted.
     */
    PREMIUM(4, 2),
    /** Standard deviations between the data and what the model expected. */
    SURPRISE(6, 4),
    /** The number of stale inputs. */
    STALE_INPUT(1, 1);

    private final double fire;
    private final double resolve;

    Rule(double fire, double resolve) {
      this.fire = fire;
      this.resolve = resolve;
    }

    public Levels defaults() {
      return new Levels(fire, resolve);
    }

    /** The name in outputs and configuration. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Rule named(String label) {
      return Stream.of(values())
          .filter(rule -> rule.label().equalsIgnoreCase(label))
          .findFirst()
          .orElseThrow(
              () ->
                  new InvalidInputException(
                      "unknown alert rule '"
                          + label
                          + "'; choose from "
                          + Stream.of(values())
                              .map(Rule::label)
                              .collect(Collectors.joining(", "))));
    }
  }

  /** An episode starts at or above {@code fire} and ends below {@code resolve}. */
  public record Levels(double fire, double resolve) {
    public Levels {
      Checks.positive(fire, "an alert's fire level");
      Checks.between(
          Checks.positive(resolve, "an alert's resolve level"),
          0,
          fire,
          "an alert's resolve level");
    }
  }

  public AlertRules {
    levels = Map.copyOf(levels);
  }

  public static AlertRules defaults() {
    return new AlertRules(
        Stream.of(Rule.values()).collect(Collectors.toMap(rule -> rule, Rule::defaults)));
  }

  /** With one rule's levels replaced, or the rule off if they are null. */
  public AlertRules with(Rule rule, @Nullable Levels replacement) {
    Map<Rule, Levels> changed = new HashMap<>(levels);
    changed.compute(rule, (same, old) -> replacement);
    return new AlertRules(changed);
  }
}
