package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.model.monitor.alerts.AlertRules.Rule;
import io.vrpmon.internal.model.monitor.alerts.Figure.Scale;
import io.vrpmon.internal.model.monitor.alerts.Figure.Source;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.forecasts.Outlook;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a rule from its keys, which are the same in the configuration and on the command line. */
public final class RuleSpec {
  private static final List<String> BUILT_IN_KEYS =
      List.of("fire", "resolve", "severity", "model", "nowcasts");
  private static final List<String> OWN_KEYS =
      List.of(
          "figure",
          "above",
          "below",
          "resolve",
          "severity",
          "horizon",
          "model",
          "position",
          "nowcasts");

  /** The service raises these alerts itself. */
  private static final List<String> RESERVED =
      List.of(AlertRules.FAILURE, "journal-gap", "forgotten");

  private static final int MAX_TEXT_LENGTH = 200;

  private final Map<String, String> keys;
  private final BiFunction<String, String, InvalidInputException> faults;

  private RuleSpec(
      Map<String, String> keys, BiFunction<String, String, InvalidInputException> faults) {
    this.keys = keys;
    this.faults = faults;
  }

  /** Reads text such as {@code name=rich,figure=percentile,above=95,resolve=90}. */
  public static AlertRule parse(String text) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (String part : text.split(",", -1)) {
      String[] pair = part.split("=", 2);
      if (pair.length < 2 || keys.put(lower(pair[0].strip()), pair[1].strip()) != null) {
        throw new InvalidInputException(
            "a rule reads like figure=percentile,above=95,resolve=90, each key once; '%s' does not"
                .formatted(text));
      }
    }
    String figure = keys.getOrDefault("figure", "");
    // Two figures share their names with built-in rules.
    String name =
        keys.getOrDefault("name", Rule.named(figure).isPresent() ? "own-" + figure : figure);
    keys.remove("name");
    if (name.isEmpty()) {
      throw new InvalidInputException("the rule '" + text + "' needs a figure, or a name");
    }
    try {
      return of(name, keys, (key, problem) -> new InvalidInputException(key + ": " + problem));
    } catch (InvalidInputException problem) {
      throw problem.at("the rule " + name);
    }
  }

  /**
   * A built-in rule with some keys changed, or a rule of the user's.
   *
   * @param faults makes the error for a key and its problem
   */
  public static AlertRule of(
      String name,
      Map<String, String> keys,
      BiFunction<String, String, InvalidInputException> faults) {
    var spec = new RuleSpec(keys, faults);
    Optional<Rule> builtIn = Rule.named(name);
    if (builtIn.isPresent() && keys.containsKey("figure")) {
      throw faults.apply("figure", name + " is a built-in rule; give yours another name");
    } else if (builtIn.isPresent()) {
      return spec.tuned(builtIn.get());
    } else if (RESERVED.contains(lower(name))) {
      throw new InvalidInputException(name + " is raised by the service itself, and has no levels");
    } else if (!keys.containsKey("figure")) {
      throw unknown(name);
    }
    return spec.own(name);
  }

  public static InvalidInputException unknown(String name) {
    return new InvalidInputException(
        "unknown alert rule '%s'; choose from %s, or give a rule of your own a figure"
            .formatted(
                name, Stream.of(Rule.values()).map(Rule::label).collect(Collectors.joining(", "))));
  }

  private AlertRule tuned(Rule rule) {
    requireOnly(BUILT_IN_KEYS);
    AlertRule usual = rule.defaults();
    Figure figure = AlertRules.figureOf(usual);
    double fire = keys.containsKey("fire") ? level("fire", figure) : usual.levels().fire();
    double resolve =
        keys.containsKey("resolve") ? number("resolve") : Math.min(fire, usual.levels().resolve());
    if (rule != Rule.INVERSION && Math.min(fire, resolve) <= 0) {
      throw faults.apply(fire <= 0 ? "fire" : "resolve", "must be positive");
    }
    return rule(usual.name(), figure, new AlertRule.Levels(true, fire, resolve));
  }

  private AlertRule own(String name) {
    requireOnly(OWN_KEYS);
    Figure figure = checking("figure", () -> Figures.named(text("figure")));
    boolean above = keys.containsKey("above");
    if (above == keys.containsKey("below")) {
      throw new InvalidInputException("give either above or below, the level at which it fires");
    }
    double fire = level(above ? "above" : "below", figure);
    double resolve = keys.containsKey("resolve") ? level("resolve", figure) : fire;
    return rule(name, figure, new AlertRule.Levels(above, fire, resolve));
  }

  private AlertRule rule(String name, Figure figure, AlertRule.Levels levels) {
    Source source = figure.source();
    requireIf(source.isOfModel(), "model", figure);
    requireIf(source == Source.POSITION, "position", figure);
    requireIf(source.isByDays() || source.isBySessions(), "horizon", figure);
    String nowcasts = lower(keys.getOrDefault("nowcasts", "true"));
    if (!List.of("true", "false").contains(nowcasts)) {
      throw faults.apply("nowcasts", "must be true or false");
    }
    return new AlertRule(
        name,
        new AlertRule.Subject(
            figure.name(), horizon(source), lower(text("model")), text("position")),
        levels,
        checking("severity", () -> Severity.named(keys.getOrDefault("severity", "warning"))),
        Boolean.parseBoolean(nowcasts));
  }

  private int horizon(Source source) {
    if (!keys.containsKey("horizon")) {
      return source.usualHorizon();
    }
    int horizon = text("horizon").matches("\\d{1,4}") ? Integer.parseInt(text("horizon")) : -1;
    if (source.isBySessions()
        && horizon != source.usualHorizon()
        && !Forecast.HORIZONS.contains(horizon)) {
      throw faults.apply("horizon", "must be one of " + Forecast.HORIZONS + " sessions");
    } else if (source.isByDays() && horizon < 1) {
      throw faults.apply("horizon", "must be a whole number of days, such as 30");
    } else if (source == Source.SWAP_FORECAST && horizon > Outlook.MAX_SWAP_DAYS) {
      throw faults.apply("horizon", "must be at most " + Outlook.MAX_SWAP_DAYS + " days");
    }
    return horizon;
  }

  /** A level in the wrong unit would make a rule that never fires, or never stops. */
  private double level(String key, Figure figure) {
    double level = number(key);
    if (figure.scale() == Scale.PROBABILITY && (level < 0 || level > 1)) {
      throw faults.apply(key, "is a probability, from 0 to 1, like 0.9");
    } else if (figure.scale() == Scale.PERCENTILE && (level < 0 || level > 100)) {
      throw faults.apply(key, "is a percentile, from 0 to 100, like 95");
    }
    return level;
  }

  private double number(String key) {
    try {
      return new BigDecimal(text(key).replace("_", "")).doubleValue();
    } catch (NumberFormatException e) {
      throw faults.apply(key, "must be a number, not '" + text(key) + "'");
    }
  }

  private String text(String key) {
    String text = keys.getOrDefault(key, "");
    if (text.length() > MAX_TEXT_LENGTH) {
      throw faults.apply(key, "has more than " + MAX_TEXT_LENGTH + " characters");
    }
    return text;
  }

  private void requireOnly(List<String> known) {
    for (String key : keys.keySet()) {
      if (!known.contains(key)) {
        throw faults.apply(key, "unknown key; the keys here are " + String.join(", ", known));
      }
    }
  }

  private void requireIf(boolean applies, String key, Figure figure) {
    if (!applies && keys.containsKey(key)) {
      throw faults.apply(key, "does not apply to the figure " + figure.name());
    }
  }

  private <T> T checking(String key, Supplier<T> read) {
    try {
      return read.get();
    } catch (InvalidInputException problem) {
      throw faults.apply(key, "" + problem.getMessage());
    }
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
