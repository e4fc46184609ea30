package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.model.monitor.alerts.Figure.Source;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** One symbol's rules: the built-in ones in their order, then the user's by name. */
public record AlertRules(List<AlertRule> all) {
  /** The alert that stands in for the figures of a model that failed. */
  public static final String FAILURE = "model-failure";

  /** A warm-up follows a rule on a band or a forecast for this long, as those are slow to make. */
  public static final int FOLLOWED_DAYS = 91;

  private static final int MAX_RULES = 64;
  private static final List<String> BUILT_IN = Stream.of(Rule.values()).map(Rule::label).toList();

  /** The rules that are on unless turned off. Each is a rule such as a user could write. */
  public enum Rule {
    INTENSITY_SPIKE(RecentLevels.INTENSITY_RATIO, 2.5, 2),
    JUMP(Figures.JUMP_PROBABILITY, 0.9, 0.5),
    PREMIUM(RecentLevels.PREMIUM_SIGMAS, 4, 2),
    INVERSION(RecentLevels.INVERSION, 0.1, 0),
    SURPRISE(RecentLevels.SURPRISE_SIGMAS, 6, 4),
    STALE_INPUT(StaleInputs.FIGURE, 1, 1);

    private final String figure;
    private final double fire;
    private final double resolve;

    Rule(String figure, double fire, double resolve) {
      this.figure = figure;
      this.fire = fire;
      this.resolve = resolve;
    }

    public AlertRule defaults() {
      return new AlertRule(
          label(),
          new AlertRule.Subject(figure, 0, "", ""),
          new AlertRule.Levels(true, fire, resolve),
          Severity.WARNING,
          true);
    }

    /** The name in outputs and configuration. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Optional<Rule> named(String label) {
      return Stream.of(values()).filter(rule -> rule.label().equalsIgnoreCase(label)).findAny();
    }
  }

  public AlertRules {
    all =
        all.stream()
            .sorted(Comparator.comparingInt(AlertRules::place).thenComparing(AlertRule::name))
            .toList();
    if (all.size() > MAX_RULES) {
      throw new InvalidInputException(
          "a symbol has at most " + MAX_RULES + " alert rules, not " + all.size());
    }
    if (all.stream().map(AlertRule::name).distinct().count() < all.size()) {
      throw new InvalidInputException("two alert rules have the same name");
    }
    all.forEach(AlertRules::figureOf);
  }

  public static AlertRules defaults() {
    return new AlertRules(Stream.of(Rule.values()).map(Rule::defaults).toList());
  }

  /** Those that a service's journal began under, or these if it has never changed them. */
  public AlertRules atStartOf(List<? extends JournalEntry> journal) {
    return journal.stream()
        .filter(RuleChange.class::isInstance)
        .findFirst()
        .map(first -> new AlertRules(((RuleChange) first).replaced()))
        .orElse(this);
  }

  /** Those in force at the end of a journal. */
  public AlertRules atEndOf(List<? extends JournalEntry> journal) {
    AlertRules rules = this;
    for (JournalEntry entry : journal) {
      rules = entry instanceof RuleChange change ? new AlertRules(change.rules()) : rules;
    }
    return rules;
  }

  /** With these rules too, each in the place of any that has its name. */
  public AlertRules with(List<AlertRule> others) {
    List<String> names = others.stream().map(AlertRule::name).toList();
    return new AlertRules(
        Stream.concat(all.stream().filter(rule -> !names.contains(rule.name())), others.stream())
            .toList());
  }

  public AlertRules without(String name) {
    return new AlertRules(all.stream().filter(rule -> !rule.name().equals(name)).toList());
  }

  public Optional<AlertRule> named(String name) {
    return all.stream().filter(rule -> rule.name().equals(name)).findAny();
  }

  /** Those that watch a model's figures, and not inputs or positions. */
  public List<AlertRule> onModels() {
    return all.stream().filter(rule -> figureOf(rule).source().isOfModel()).toList();
  }

  public List<AlertRule> onPositions() {
    return all.stream().filter(rule -> figureOf(rule).source().isOfPositions()).toList();
  }

  /** The given horizons in days, and those that the rules watch. */
  public List<Integer> withHorizons(List<Integer> days) {
    return Stream.concat(
            days.stream(),
            all.stream()
                .filter(rule -> figureOf(rule).source().isByDays())
                .map(rule -> rule.subject().horizon()))
        .distinct()
        .toList();
  }

  /** Whether a rule watches a figure that comes from simulated paths. */
  public boolean needForecasts() {
    return all.stream().anyMatch(AlertRules::needsForecasts);
  }

  /** Whether the means of states and premia are all that the rules on models watch. */
  public boolean needOnlyMeans() {
    return onModels().stream().map(AlertRules::figureOf).allMatch(Figure::isMean);
  }

  /**
   * Refuses a rule that could never fire, since its figure is not published.
   *
   * @param models the names that outputs carry
   */
  public static void requirePublished(
      AlertRule rule, List<String> models, List<Integer> horizonDays, boolean forecasts) {
    AlertRule.Subject subject = rule.subject();
    Source source = figureOf(rule).source();
    String fault = null;
    if (!subject.model().isEmpty() && !models.contains(subject.model())) {
      fault = "the model %s, which is not among %s".formatted(subject.model(), models);
    } else if (source.isByDays()
        && !horizonDays.contains(subject.horizon())
        && !(source == Source.DETAIL && subject.horizon() == Forecast.PREMIUM_DAYS)) {
      fault =
          "%s days, which is not among the horizons %s".formatted(subject.horizon(), horizonDays);
    } else if (needsForecasts(rule) && !forecasts) {
      fault = subject.figure() + ", but densities are off";
    }
    if (fault != null) {
      throw new InvalidInputException("the rule " + rule.name() + " watches " + fault);
    }
  }

  static Figure figureOf(AlertRule rule) {
    return Figures.named(rule.subject().figure());
  }

  private static boolean needsForecasts(AlertRule rule) {
    Source source = figureOf(rule).source();
    return source == Source.SWAP_FORECAST
        || (source.isBySessions() && rule.subject().horizon() > 0);
  }

  private static int place(AlertRule rule) {
    return BUILT_IN.contains(rule.name()) ? BUILT_IN.indexOf(rule.name()) : BUILT_IN.size();
  }

  public void save(StateWriter out) {
    out.writeList(all, AlertRule::save);
  }

  public static AlertRules restore(StateReader in) {
    return new AlertRules(in.readList(AlertRule::restore));
  }
}
