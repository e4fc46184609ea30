package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * All that one close says of the future.
 *
 * @param forecasts one for each of {@link Forecast#HORIZONS}, then one for each swap
 * @param futures the paths at each of {@link Forecast#HORIZONS}
 */
public record Outlook(List<Forecast> forecasts, List<Futures> futures) {
  public static final Outlook NONE = new Outlook(List.of(), List.of());

  /** A longer swap gets no density: the cost grows with the horizon, and few are traded. */
  public static final int MAX_SWAP_DAYS = 731;

  private static final int MIN_GROUP_PATHS = 4;
  private static final double MAX_STANDARD_ERRORS = 6;

  /**
   * Simulates each draw of the parameters from its own filtered state.
   *
   * @param swapDays the premium's horizons, in calendar days
   * @param paths over the first session; later ones have fewer
   */
  public static Outlook simulate(
      List<FilteredDraw> draws, List<Integer> swapDays, RealizedScale scale, int paths, long key) {
    List<Integer> swaps = swapDays.stream().filter(days -> days <= MAX_SWAP_DAYS).toList();
    TreeMap<Integer, Futures> futures = new TreeMap<>();
    Stream.concat(Forecast.HORIZONS.stream(), swaps.stream().map(Outlook::sessionsIn))
        .forEach(horizon -> futures.put(horizon, new Futures(horizon)));
    SortedSet<Integer> horizons = new TreeSet<>(futures.keySet());
    int groups = PathGroup.countFor(draws);
    List<Supplier<Map<Integer, List<SimulatedPath>>>> work = new ArrayList<>();
    for (int g = 0; g < groups; g++) {
      IntUnaryOperator count =
          session -> Math.max(MIN_GROUP_PATHS, (int) (paths * shareKept(session)) / groups);
      int group = g;
      work.add(
          () -> PathGroup.of(draws, group, count.applyAsInt(1), scale, key).run(horizons, count));
    }
    List<Map<Integer, List<SimulatedPath>>> results = inParallel(work);
    for (int g = 0; g < groups; g++) {
      for (Map.Entry<Integer, List<SimulatedPath>> reached : results.get(g).entrySet()) {
        Objects.requireNonNull(futures.get(reached.getKey()))
            .add(draws.get(g % draws.size()).priced(), g % Draws.REPLICATES, reached.getValue());
      }
    }
    IntFunction<Futures> at = horizon -> Objects.requireNonNull(futures.get(horizon));
    List<Futures> usual = Forecast.HORIZONS.stream().map(at::apply).toList();
    return new Outlook(
        Stream.concat(
                usual.stream().map(reached -> forecast(reached, draws)),
                swaps.stream().map(days -> swap(days, at.apply(sessionsIn(days)), draws)))
            .toList(),
        usual);
  }

  /** Uses idle cores. Results, and the first failure, are those of running the tasks in order. */
  static <T> List<T> inParallel(List<Supplier<T>> tasks) {
    return tasks.parallelStream().map(Outlook::settled).toList().stream()
        .map(Supplier::get)
        .toList();
  }

  private static <T> Supplier<T> settled(Supplier<T> task) {
    try {
      T result = task.get();
      return () -> result;
    } catch (RuntimeException problem) {
      return () -> {
        throw problem;
      };
    }
  }

  /** The share of the first session's paths that this one has. */
  private static double shareKept(int session) {
    if (session <= Forecast.MONTH) {
      return session == 1 ? 1 : 0.75;
    }
    return session <= 3 * Forecast.MONTH ? 1.0 / 16 : 1.0 / 32;
  }

  private static int sessionsIn(int days) {
    return (int) Math.max(1, Math.round(days * Units.SESSIONS_PER_YEAR / Units.DAYS_PER_YEAR));
  }

  private static Forecast forecast(Futures futures, List<FilteredDraw> draws) {
    int horizon = futures.horizonSessions();
    Draws realized = futures.ofPaths(path -> path.realizedVariance / horizon);
    double exact = expectedVariance(draws, priced -> priced.overSessions(horizon));
    return new Forecast(
        horizon,
        null,
        Map.of(
            Target.RETURN, futures.ofPaths(path -> path.logReturn),
            Target.SPOT_VARIANCE, futures.of(priced -> priced.model()::variance),
            Target.REALIZED_VARIANCE,
                realized.withMean(realized.mean() * correction(futures, exact)),
            Target.PREMIUM, futures.of(priced -> state -> priced.month().at(state).premium())));
  }

  /** The mean is the premium's expected variance, which is known exactly. */
  private static Forecast swap(int days, Futures futures, List<FilteredDraw> draws) {
    int horizon = futures.horizonSessions();
    Draws variance =
        futures
            .ofPaths(path -> path.squaredReturns / horizon)
            .withMean(expectedVariance(draws, priced -> priced.overDays(days)));
    return new Forecast(horizon, days, Map.of(Target.SWAP_VARIANCE, variance));
  }

  private static double expectedVariance(
      List<FilteredDraw> draws, Function<PricedModel, VarianceTerm> term) {
    double sum = 0;
    for (FilteredDraw draw : draws) {
      sum += draw.meanRates(term.apply(draw.priced())).expectedVariance();
    }
    return sum / draws.size();
  }

  /**
   * Rare jumps make a simulated mean noisy. Quadratic variation's mean is known exactly and shares
   * that noise, so their ratio corrects the mean of realized variance. A gap too wide to be noise
   * is a term that the model's prices leave out.
   */
  private static double correction(Futures futures, double exact) {
    Futures.Mean simulated =
        futures.mean(path -> path.quadraticVariation / futures.horizonSessions(), exact);
    return simulated.value() > 0
            && Math.abs(simulated.value() - exact) <= MAX_STANDARD_ERRORS * simulated.error()
        ? exact / simulated.value()
        : 1;
  }
}
