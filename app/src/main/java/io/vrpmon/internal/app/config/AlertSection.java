package io.vrpmon.internal.app.config;

import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.AlertRules.Rule;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads one symbol's {@code alerts}. */
final class AlertSection {
  private AlertSection() {}

  /**
   * The built-in rules as the section changes them, and its own.
   *
   * @param inherited the section of the defaults, whose rules may be turned off
   * @param monitor says which figures there are to watch
   */
  static AlertRules read(Setting section, Setting inherited, MonitorSettings monitor) {
    AlertRules rules = AlertRules.defaults();
    for (var entry : section.entries().entrySet()) {
      String name = entry.getKey();
      Setting keys = entry.getValue();
      Optional<Rule> builtIn = Rule.named(name);
      AlertRules before = rules;
      if (!"off".equalsIgnoreCase(keys.value())) {
        rules = keys.checking(() -> before.with(List.of(rule(name, keys, monitor))));
      } else if (builtIn.isPresent()) {
        rules = rules.without(builtIn.get().label());
      } else if (!inherited.get(name).fields().containsKey("figure")) {
        throw keys.fault("" + RuleSpec.unknown(name).getMessage());
      }
    }
    // In release 0.1.0 inversion was part of the premium's rule, and went off with it.
    boolean named =
        section.entries().keySet().stream().anyMatch(Rule.INVERSION.label()::equalsIgnoreCase);
    return named || rules.named(Rule.PREMIUM.label()).isPresent()
        ? rules
        : rules.without(Rule.INVERSION.label());
  }

  private static AlertRule rule(String name, Setting keys, MonitorSettings monitor) {
    Map<String, String> texts = new LinkedHashMap<>();
    keys.entries()
        .forEach(
            (key, value) -> {
              if (value.isGiven()) {
                texts.put(key, value.text());
              }
            });
    return monitor.requireFigureOf(
        RuleSpec.of(name, texts, (key, problem) -> keys.get(key).fault(problem)));
  }
}
