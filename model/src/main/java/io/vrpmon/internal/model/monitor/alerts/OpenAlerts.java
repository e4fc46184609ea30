package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The alerts of a symbol that have fired and not resolved. A monitor keeps one set for what its
 * state implies and one for what it has published; they part when the state is derived again.
 */
public final class OpenAlerts {
  /** The start of an episode that a store of format 1 only names. */
  private static final Instant UNKNOWN = Instant.MIN;

  private record Episode(String model, String rule) {}

  private record Cause(
      double value,
      double threshold,
      String message,
      Severity severity,
      String arithmetic,
      Instant since) {}

  private final Map<Episode, Cause> open =
      new TreeMap<>(Comparator.comparing(Episode::model).thenComparing(Episode::rule));

  /** Takes an alert in, and returns whether it starts or ends an episode here. */
  public boolean note(Output.Alert alert) {
    Episode episode = episodeOf(alert);
    var cause =
        new Cause(
            alert.value(),
            alert.threshold(),
            alert.message(),
            alert.severity(),
            alert.arithmetic(),
            alert.stamp().time());
    return alert.firing() ? open.putIfAbsent(episode, cause) == null : open.remove(episode) != null;
  }

  /**
   * Passes on an alert that starts or ends an episode, and gives any other firing one as ongoing.
   */
  public void report(Output.Alert alert, Consumer<Output> out) {
    if (note(alert)) {
      out.accept(alert);
    } else if (alert.firing()) {
      ongoing(alert).ifPresent(out);
    }
  }

  /** The alert as a later reading of an episode here, if there is one. */
  Optional<Output.Ongoing> ongoing(Output.Alert now) {
    return Optional.ofNullable(open.get(episodeOf(now)))
        .map(cause -> new Output.Ongoing(now, cause.since.equals(UNKNOWN) ? null : cause.since));
  }

  boolean isFiring(String model, String rule) {
    return open.containsKey(new Episode(model, rule));
  }

  /** For an alert of which only the model and the rule are known. */
  public void assumeFiring(String model, String rule) {
    Severity severity = rule.equals(AlertRules.FAILURE) ? Severity.CRITICAL : Severity.WARNING;
    open.put(
        new Episode(model, rule), new Cause(Double.NaN, Double.NaN, "", severity, "", UNKNOWN));
  }

  /** These episodes and the others together. */
  OpenAlerts and(OpenAlerts others) {
    var both = new OpenAlerts();
    both.open.putAll(open);
    both.open.putAll(others.open);
    return both;
  }

  /**
   * The alerts that take a subscriber from these episodes to the true ones.
   *
   * @param stamps gives the stamp for a model's name
   */
  List<Output.Alert> changesTo(OpenAlerts truth, Function<String, Stamp> stamps) {
    List<Output.Alert> changes =
        endingsOf(
            episode -> !truth.open.containsKey(episode),
            "it does not hold for the history and models as now known",
            stamps);
    truth.open.forEach(
        (episode, cause) -> {
          if (!open.containsKey(episode)) {
            changes.add(
                new Output.Alert(
                    stamps.apply(episode.model),
                    episode.rule,
                    true,
                    cause.value,
                    cause.threshold,
                    cause.message,
                    cause.severity,
                    cause.arithmetic));
          }
        });
    return changes;
  }

  /** Forgets the episodes of rules that are gone, or have become other rules. */
  public void follow(AlertRules before, AlertRules after) {
    for (AlertRule old : ended(before, after)) {
      open.keySet().removeIf(episode -> isOf(old, episode.rule));
    }
  }

  /** The alerts that end those episodes. */
  List<Output.Alert> endedBy(AlertRules before, AlertRules after, Function<String, Stamp> stamps) {
    List<Output.Alert> endings = new ArrayList<>();
    for (AlertRule old : ended(before, after)) {
      String why = after.named(old.name()).isEmpty() ? "turned off" : "replaced";
      endings.addAll(endings(name -> isOf(old, name), "the rule was " + why, stamps));
    }
    return endings;
  }

  private static List<AlertRule> ended(AlertRules before, AlertRules after) {
    return before.all().stream()
        .filter(old -> after.all().stream().noneMatch(rule -> rule.continues(old)))
        .toList();
  }

  private static boolean isOf(AlertRule rule, String episode) {
    return episode.equals(rule.name()) || episode.startsWith(rule.name() + Judge.OF_POSITION);
  }

  /** The alerts that end the episodes of some names, with no reading. */
  List<Output.Alert> endings(Predicate<String> names, String why, Function<String, Stamp> stamps) {
    return endingsOf(episode -> names.test(episode.rule), why, stamps);
  }

  private List<Output.Alert> endingsOf(
      Predicate<Episode> over, String why, Function<String, Stamp> stamps) {
    List<Output.Alert> endings = new ArrayList<>();
    open.forEach(
        (episode, cause) -> {
          if (over.test(episode)) {
            endings.add(
                new Output.Alert(
                    stamps.apply(episode.model),
                    episode.rule,
                    false,
                    Double.NaN,
                    cause.threshold,
                    why,
                    cause.severity,
                    ""));
          }
        });
    return endings;
  }

  private static Episode episodeOf(Output.Alert alert) {
    return new Episode(alert.stamp().model(), alert.rule());
  }

  public void save(StateWriter out) {
    out.writeList(
        open.entrySet(),
        (entry, to) -> {
          Cause cause = entry.getValue();
          to.writeText(entry.getKey().model).writeText(entry.getKey().rule);
          to.writeDouble(cause.value).writeDouble(cause.threshold).writeText(cause.message);
          to.writeText(cause.severity.label()).writeText(cause.arithmetic);
          to.writeInstant(cause.since);
        });
  }

  public void restore(StateReader in) {
    open.clear();
    for (int left = in.readInt(); left > 0; left--) {
      open.put(
          new Episode(in.readText(), in.readText()),
          new Cause(
              in.readDouble(),
              in.readDouble(),
              in.readText(),
              Severity.named(in.readText()),
              in.readText(),
              in.readInstant()));
    }
  }
}
