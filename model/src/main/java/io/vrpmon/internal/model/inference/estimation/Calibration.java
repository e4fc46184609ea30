package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Coordinate;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Sets up a fit, and refuses at once one that cannot succeed. */
public final class Calibration {
  private static final int MIN_SESSIONS = 60;
  private static final int MIN_SESSIONS_PER_PARAMETER = 5;

  private Calibration() {}

  /** The parameters that have a prior and of which the history says something. */
  public static List<ParameterSpec> estimable(
      List<ParameterSpec> specs, List<Observation> history) {
    Set<Channel> channels = channels(history);
    return specs.stream()
        .filter(ParameterSpec::isEstimated)
        .filter(
            spec ->
                spec.informedBy().isEmpty() || !Collections.disjoint(spec.informedBy(), channels))
        .filter(spec -> history.stream().anyMatch(spec.seenIn()))
        .toList();
  }

  /** A checked task with the model's own priors, of the method's usual length. */
  public static Estimator.Task task(
      ModelDefinition model,
      Parameters start,
      List<Observation> history,
      FilterSettings filter,
      int threads,
      long seed) {
    return checked(
        new Estimator.Task(
            model,
            start,
            estimable(model.parameters(), history),
            history,
            filter,
            0,
            threads,
            seed));
  }

  /** Refuses too little data, constant data and impossible priors. */
  public static Estimator.Task checked(Estimator.Task task) {
    List<Observation> history = task.history();
    int needed = Math.max(MIN_SESSIONS, MIN_SESSIONS_PER_PARAMETER * task.free().size());
    requireSessions(task, needed, "data", EnumSet.allOf(Channel.class));
    task.model().requireInputs(channels(history));
    for (Set<Channel> choice : task.model().needs()) {
      String names =
          choice.stream().sorted().map(Channel::label).collect(Collectors.joining(" or "));
      requireSessions(task, needed, names + " data", choice);
    }
    requireVariation(history, "returns", Observation::logReturn);
    requireVariation(history, "realized variances", day -> day.realized().variance());
    requireVariation(
        history,
        "implied variances",
        day -> day.implied().isEmpty() ? Double.NaN : day.implied().get(0).variance());
    if (task.free().isEmpty()) {
      throw new InvalidInputException(
          "no parameter of " + task.model().name() + " is left to estimate");
    }
    task.free().forEach(Coordinate::of);
    return task;
  }

  public static Set<Channel> channels(List<Observation> history) {
    Set<Channel> present = EnumSet.allOf(Channel.class);
    present.removeIf(channel -> history.stream().noneMatch(day -> day.has(channel)));
    return present;
  }

  private static void requireSessions(
      Estimator.Task task, int needed, String what, Set<Channel> any) {
    long sessions = task.history().stream().filter(day -> any.stream().anyMatch(day::has)).count();
    if (sessions < needed) {
      throw new InvalidInputException(
          "too little data: fitting %s parameters of %s needs at least %s sessions with %s, and there are %s"
              .formatted(task.free().size(), task.model().name(), needed, what, sessions));
    }
  }

  /** A likelihood grows without bound on a series that mostly repeats one value. */
  private static void requireVariation(
      List<Observation> history, String name, ToDoubleFunction<Observation> series) {
    double[] sorted =
        history.stream().mapToDouble(series).filter(Double::isFinite).sorted().toArray();
    if (sorted.length >= MIN_SESSIONS / 2) {
      double low = Quantiles.orderStatistic(sorted, 25);
      if (Quantiles.orderStatistic(sorted, 75) - low <= 1e-6 * Math.abs(low)) {
        throw new InvalidInputException(
            "the "
                + name
                + " are constant: at least half of them are "
                + (float) low
                + ", which leaves nothing to fit");
      }
    }
  }
}
