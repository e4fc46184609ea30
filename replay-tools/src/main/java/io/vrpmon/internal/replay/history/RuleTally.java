package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.Verdict;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Counts how often the rules that a user wrote or tuned would have fired, from a date on. */
public final class RuleTally implements Consumer<Verdict> {
  private static final List<AlertRule> BUILT_IN = AlertRules.defaults().all();

  private static final class Counts {
    private LocalDate closed = LocalDate.MIN;
    private int episodes;
    private int closes;
    private int closesOn;
  }

  private final AlertRules rules;
  private final LocalDate from;
  private final Map<String, Counts> byEpisode = new LinkedHashMap<>();
  private final Set<String> judged = new HashSet<>();

  public RuleTally(AlertRules rules, LocalDate from) {
    this.rules = rules;
    this.from = from;
  }

  @Override
  public void accept(Verdict verdict) {
    Stamp stamp = verdict.stamp();
    judged.add(verdict.rule().name());
    if (stamp.date().isBefore(from) || BUILT_IN.contains(verdict.rule())) {
      return;
    }
    String name = verdict.episode() + (stamp.model().isEmpty() ? "" : " on " + stamp.model());
    Counts counts = byEpisode.computeIfAbsent(name, first -> new Counts());
    // A restatement goes over sessions that have been counted.
    if (stamp.date().isAfter(counts.closed)) {
      counts.closed = stamp.isFinal() ? stamp.date() : counts.closed;
      counts.episodes += verdict.firing() && !verdict.wasFiring() ? 1 : 0;
      counts.closes += stamp.isFinal() ? 1 : 0;
      counts.closesOn += stamp.isFinal() && verdict.firing() ? 1 : 0;
    }
  }

  /** One sentence for each rule and model, or position. */
  public List<String> lines() {
    return Stream.concat(
            byEpisode.entrySet().stream().map(one -> line(one.getKey(), one.getValue())),
            rules.all().stream()
                .filter(rule -> !BUILT_IN.contains(rule) && !judged.contains(rule.name()))
                .map(
                    rule ->
                        "The rule %s was never tried: no step gave %s."
                            .formatted(rule.name(), rule.subject().figure())))
        .toList();
  }

  private static String line(String name, Counts counts) {
    return "The rule %s fired %s, and was on at %s of %s closes (%s)."
        .formatted(
            name,
            counts.episodes == 1 ? "once" : counts.episodes + " times",
            counts.closesOn,
            counts.closes,
            TraderWords.percent((double) counts.closesOn / counts.closes, 1));
  }
}
