package io.vrpmon.internal.app.inputs;

import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Alert rules to try on history. */
public final class RuleOptions {
  @Option(
      names = "--rule",
      paramLabel = "RULE",
      description =
          "An alert rule to try, such as name=rich,figure=percentile,above=95,resolve=90; or other levels, such as name=jump,fire=0.8.")
  private List<String> texts = new ArrayList<>();

  public List<String> texts() {
    return texts;
  }

  /** Refuses two of one name. */
  public List<AlertRule> rules() {
    return new AlertRules(texts.stream().map(RuleSpec::parse).toList()).all();
  }
}
