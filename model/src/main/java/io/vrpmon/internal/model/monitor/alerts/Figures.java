package io.vrpmon.internal.model.monitor.alerts;

import static io.vrpmon.internal.model.monitor.outputs.TraderWords.points;
import static io.vrpmon.internal.model.monitor.outputs.TraderWords.premiumPoints;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.monitor.alerts.Figure.Scale;
import io.vrpmon.internal.model.monitor.alerts.Figure.Source;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Target;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Every figure that a rule can watch, under the name that it is published by. */
public final class Figures {
  static final String JUMP_PROBABILITY = "jump_probability";

  private static final String DETAILS = "details.";
  private static final String AVERSION = "risk_aversion";
  private static final Map<String, Figure> ALL = new LinkedHashMap<>();

  /** The findings of one type that a group of figures is taken from. */
  private record Group<T>(Source source, Class<T> type, BiPredicate<T, Integer> holds) {
    Figure figure(String name, String phrase, Scale scale, ToDoubleFunction<T> value) {
      return new Figure(
          name,
          source,
          phrase,
          scale,
          (found, horizon) ->
              type.isInstance(found) && holds.test(type.cast(found), horizon)
                  ? value.applyAsDouble(type.cast(found))
                  : Double.NaN);
    }

    void add(String name, String phrase, Scale scale, ToDoubleFunction<T> value) {
      ALL.put(name, figure(name, phrase, scale, value));
    }

    List<Figure> band(String name, String phrase, Scale scale, Function<T, Band> band) {
      return List.of(
          figure(name, phrase, scale, one -> band.apply(one).mean()),
          figure(name + "_q05", "the low end of " + phrase, scale, one -> band.apply(one).q05()),
          figure(name + "_q95", "the high end of " + phrase, scale, one -> band.apply(one).q95()));
    }

    void addBand(String name, String phrase, Scale scale, Function<T, Band> band) {
      band(name, phrase, scale, band).forEach(figure -> ALL.put(figure.name(), figure));
    }
  }

  static {
    addPremia();
    addStates();
    for (Target target : Target.values()) {
      addForecasts(target);
    }
    List.of(Target.RETURN, Target.REALIZED_VARIANCE).forEach(Figures::addOutcomes);
    addRisk(new Group<>(Source.BOOK, Risk.class, (book, any) -> true), "book", book -> book);
    var swaps = new Group<>(Source.POSITION, ValuedSwap.class, (swap, any) -> true);
    addRisk(swaps, "position", ValuedSwap::risk);
    swaps.add(
        "position.accrued_variance",
        "the position's accrued variance",
        Scale.VARIANCE,
        ValuedSwap::accruedVariance);
  }

  private Figures() {}

  public static Figure named(String name) {
    return find(name).orElseThrow(() -> unknown(name));
  }

  private static Optional<Figure> find(String name) {
    if (name.startsWith(DETAILS) && name.length() > DETAILS.length()) {
      return Optional.of(detail(name));
    }
    return name.startsWith(AVERSION) ? aversion(name) : Optional.ofNullable(ALL.get(name));
  }

  private static InvalidInputException unknown(String name) {
    String group = name.substring(0, name.indexOf('.') + 1);
    List<String> near =
        ALL.keySet().stream()
            .filter(one -> group.isEmpty() ? !one.contains(".") : one.startsWith(group))
            .toList();
    return new InvalidInputException(
        "unknown figure '%s'; %sdocs/alerts.md has them all"
            .formatted(name, near.isEmpty() ? "" : "try " + String.join(", ", near) + "; "));
  }

  private static void addStates() {
    var states = new Group<>(Source.STATE, Output.State.class, (state, any) -> true);
    states.add("volatility", "spot volatility", Scale.POINTS, one -> points(one.variance().mean()));
    states.addBand("variance", "spot variance", Scale.VARIANCE, Output.State::variance);
    states.addBand(
        "intensity", "jump risk, in jumps a year,", Scale.PLAIN, Output.State::intensity);
    states.add(
        JUMP_PROBABILITY,
        "the probability of a jump",
        Scale.PROBABILITY,
        Output.State::jumpProbability);
    states.add("log_score", "the log score", Scale.PLAIN, Output.State::logScore);
    states.add("ess", "the effective sample size", Scale.PLAIN, Output.State::effectiveSize);
    addReading(Source.STATE, RecentLevels.INTENSITY_RATIO);
    addReading(Source.STATE, RecentLevels.PREMIUM_SIGMAS);
    addReading(Source.STATE, RecentLevels.INVERSION);
    addReading(Source.STATE, RecentLevels.SURPRISE_SIGMAS);
    addReading(Source.INPUTS, StaleInputs.FIGURE);
  }

  private static void addReading(Source source, String name) {
    new Group<>(source, FigureReading.class, (reading, any) -> reading.figure().equals(name))
        .add(name, name, Scale.PLAIN, FigureReading::value);
  }

  private static void addPremia() {
    // With no price of variance among the inputs, these would only echo the parameters.
    var priced =
        new Group<>(
            Source.PREMIUM,
            Output.Premium.class,
            (one, days) -> one.horizonDays() == days && one.isMeasured());
    priced.add(
        "percentile", "the premium's percentile", Scale.PERCENTILE, Output.Premium::percentile);
    priced.addBand(
        "premium",
        "the premium",
        Scale.POINTS,
        one ->
            new Band(
                one.points(),
                premiumPoints(one.impliedVariance(), one.premium().q95()),
                premiumPoints(one.impliedVariance(), one.premium().q05())));
    priced.add(
        "implied_volatility",
        "implied volatility",
        Scale.POINTS,
        one -> points(one.impliedVariance()));
    priced.add(
        "implied_variance", "implied variance", Scale.VARIANCE, Output.Premium::impliedVariance);
    priced.add("log_contract", "the log contract", Scale.VARIANCE, Output.Premium::logContract);
    priced.addBand("vrp", "vrp", Scale.PLAIN, Output.Premium::premium);
    priced.add(
        "vrp_diffusion", "the diffusive part of vrp", Scale.PLAIN, Output.Premium::diffusion);
    priced.add("vrp_jump", "the jump part of vrp", Scale.PLAIN, Output.Premium::jump);
    var all =
        new Group<>(Source.PREMIUM, Output.Premium.class, (one, days) -> one.horizonDays() == days);
    all.add(
        "expected_volatility",
        "expected volatility",
        Scale.POINTS,
        one -> points(one.expectedVariance()));
    all.add(
        "expected_variance", "expected variance", Scale.VARIANCE, Output.Premium::expectedVariance);
  }

  private static void addForecasts(Target target) {
    var densities =
        new Group<>(
            target == Target.SWAP_VARIANCE ? Source.SWAP_FORECAST : Source.FORECAST,
            Output.Density.class,
            (one, horizon) ->
                one.target() == target
                    && horizon.equals(
                        one.horizonDays() == null ? one.horizonSessions() : one.horizonDays()));
    String name = target.label() + ".";
    String of = " of the forecast " + target.label().replace('_', ' ');
    Scale scale = scaleOf(target);
    densities.add(name + "mean", "the mean" + of, scale, one -> one.distribution().mean());
    densities.add(
        name + "sd", "the standard deviation" + of, Scale.PLAIN, one -> one.distribution().sd());
    densities.add(
        name + "skewness", "the skewness" + of, Scale.PLAIN, one -> one.distribution().skewness());
    densities.add(
        name + "excess_kurtosis",
        "the excess kurtosis" + of,
        Scale.PLAIN,
        one -> one.distribution().excessKurtosis());
    for (double level : Distribution.LEVELS) {
      densities.add(
          name + "q" + digits(level),
          "the " + percent(level) + " quantile" + of,
          scale,
          one -> one.distribution().quantile(level));
    }
    for (double level : target == Target.RETURN ? List.of(0.95, 0.975, 0.99) : List.<Double>of()) {
      addTail(densities, name, "the", Scale.LOG_LOSS, level, Output.Density::tailRisks);
    }
  }

  private static void addOutcomes(Target target) {
    var outcomes =
        new Group<>(
            Source.FORECAST,
            Output.Outcome.class,
            (one, sessions) -> one.target() == target && one.horizonSessions() == sessions);
    String name = target.label() + ".";
    String what = "the " + target.label().replace('_', ' ');
    outcomes.add(name + "outcome", what, scaleOf(target), Output.Outcome::outcome);
    outcomes.add(
        name + "pit",
        "the forecast chance of a lower value than " + what,
        Scale.PROBABILITY,
        Output.Outcome::pit);
    outcomes.add(
        name + "log_score", "the log score of " + what, Scale.PLAIN, Output.Outcome::logScore);
    outcomes.add(name + "crps", "the CRPS of " + what, Scale.PLAIN, Output.Outcome::crps);
  }

  private static Scale scaleOf(Target target) {
    return target == Target.RETURN || target == Target.PREMIUM ? Scale.PLAIN : Scale.VARIANCE;
  }

  private static <T> void addRisk(Group<T> group, String owner, Function<T, Risk> risk) {
    String name = owner + ".";
    String whose = "the " + owner + "'s";
    group.add(name + "mark", whose + " mark", Scale.PLAIN, one -> risk.apply(one).mark());
    group.add(
        name + "expected_pnl",
        whose + " expected profit",
        Scale.PLAIN,
        one -> risk.apply(one).expectedPnl());
    for (double level : Risk.CONFIDENCES) {
      addTail(group, name, whose, Scale.PLAIN, level, risk.andThen(Risk::tails));
    }
    group.add(
        name + "worst_crisis",
        whose + " profit in its worst past crisis",
        Scale.PLAIN,
        one ->
            risk.apply(one).crises().stream()
                .mapToDouble(Risk.Scenario::pnl)
                .min()
                .orElse(Double.NaN));
  }

  private static <T> void addTail(
      Group<T> group,
      String name,
      String whose,
      Scale scale,
      double level,
      Function<T, List<Output.TailRisk>> tails) {
    Function<T, Optional<Output.TailRisk>> tail =
        one -> tails.apply(one).stream().filter(risk -> risk.confidence() == level).findAny();
    group.add(
        name + "var" + digits(level),
        whose + " " + percent(level) + " value at risk",
        scale,
        one -> tail.apply(one).map(Output.TailRisk::valueAtRisk).orElse(Double.NaN));
    group.add(
        name + "es" + digits(level),
        whose + " " + percent(level) + " expected shortfall",
        scale,
        one -> tail.apply(one).map(Output.TailRisk::expectedShortfall).orElse(Double.NaN));
  }

  /** Each model names its own details, so any name is taken. */
  private static Figure detail(String name) {
    String key = name.substring(DETAILS.length());
    return new Figure(
        name,
        Source.DETAIL,
        key,
        Scale.PLAIN,
        (found, days) -> {
          if (found instanceof Output.Premium premium && premium.horizonDays() == days) {
            return premium.details().getOrDefault(key, Double.NaN);
          }
          return found instanceof Output.State state
              ? state.details().getOrDefault(key, Double.NaN)
              : Double.NaN;
        });
  }

  /** Relative risk aversion, or after a dot another of a model's measures. */
  private static Optional<Figure> aversion(String name) {
    String stem = name.replaceFirst("_q[09]5$", "");
    if (!stem.equals(AVERSION) && !stem.startsWith(AVERSION + ".")) {
      return Optional.empty();
    }
    String measure =
        stem.equals(AVERSION) ? StateFunction.RISK_AVERSION : stem.substring(AVERSION.length() + 1);
    return new Group<>(
            Source.RISK_AVERSION,
            Output.RiskAversion.class,
            (one, sessions) -> one.measure().equals(measure) && one.horizonSessions() == sessions)
            .band(
                stem,
                measure.replace('_', ' '),
                Scale.PLAIN,
                one -> new Band(one.mean(), one.q05(), one.q95()))
            .stream()
            .filter(figure -> figure.name().equals(name))
            .findAny();
  }

  /** Gives "05" for 0.05 and "975" for 0.975, as the columns of a replay have them. */
  private static String digits(double level) {
    return String.format(Locale.ROOT, "%03d", Math.round(1000 * level)).replaceFirst("0$", "");
  }

  private static String percent(double level) {
    return FigureReading.spoken(100 * level) + "%";
  }
}
