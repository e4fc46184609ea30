package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * All that one close says of the future.
 *
 * @param forecasts one for each of {@link Forecast#HORIZONS}, then one for each swap
 * @param futures the states at each of {@link Forecast#HORIZONS}
 */
public record Outlook(List<Forecast> forecasts, List<Futures> futures) {
  public static final Outlook NONE = new Outlook(List.of(), List.of());

  /** A longer swap gets no density: the cost grows with the horizon, and few are traded. */
  public static final int MAX_SWAP_DAYS = 731;

  private static final int MIN_GROUP_PATHS = 4;

  // A figure of the state costs as much as a whole path, so only some of the states are priced.
  private static final int STATES_ONE_IN = 8;
  private static final int BAND_STATES_ONE_IN = 16;

  private static final double MAX_STANDARD_ERRORS = 6;

  /**
   * Simulates each draw of the parameters from its own filtered state.
   *
   * @param swapDays the premium's horizons, in calendar days
   * @param paths over the first session; later ones may have fewer
   */
  public static Outlook simulate(
      List<FilteredDraw> draws, List<Integer> swapDays, RealizedScale scale, int paths, long key) {
    List<Integer> swaps = swapDays.stream().filter(days -> days <= MAX_SWAP_DAYS).toList();
    int count = PathGroup.countFor(draws);
    boolean inRows = draws.get(0).priced().model().advancesInRows();
    IntUnaryOperator each =
        session -> Math.max(MIN_GROUP_PATHS, (int) (paths * shareKept(session, inRows)) / count);
    List<PathGroup> groups =
        IntStream.range(0, count)
            .mapToObj(g -> PathGroup.of(draws, g, each.applyAsInt(1), scale, key))
            .toList();
    SortedSet<Integer> horizons = new TreeSet<>(Forecast.HORIZONS);
    swaps.forEach(days -> horizons.add(sessionsIn(days)));
    List<Forecast> forecasts = new ArrayList<>();
    List<Futures> futures = new ArrayList<>();
    Map<Integer, Forecast> bySwap = new HashMap<>();
    int elapsed = 0;
    for (int horizon : horizons) {
      if (elapsed == Forecast.MONTH) {
        groups = joinedByDraw(groups, draws.size(), each.applyAsInt(elapsed + 1));
      }
      PathGroup.advanceAll(groups, horizon, each);
      elapsed = horizon;
      PathSums sums = PathSums.of(groups, horizon);
      if (Forecast.HORIZONS.contains(horizon)) {
        forecasts.add(forecast(sums, states(groups, horizon, paths / STATES_ONE_IN), draws));
        futures.add(states(groups, horizon, paths / BAND_STATES_ONE_IN));
      }
      swaps.stream()
          .filter(days -> sessionsIn(days) == horizon)
          .forEach(days -> bySwap.put(days, swap(days, sums, draws)));
    }
    swaps.forEach(days -> forecasts.add(Objects.requireNonNull(bySwap.get(days))));
    return new Outlook(List.copyOf(forecasts), List.copyOf(futures));
  }

  private static List<PathGroup> joinedByDraw(List<PathGroup> groups, int draws, int each) {
    return IntStream.range(0, draws)
        .mapToObj(
            draw ->
                IntStream.iterate(draw, g -> g < groups.size(), g -> g + draws)
                    .mapToObj(groups::get)
                    .toList())
        .map(own -> PathGroup.joined(own, each))
        .toList();
  }

  private static Futures states(List<PathGroup> groups, int horizon, int count) {
    int each = Math.max(MIN_GROUP_PATHS, count / groups.size());
    return new Futures(horizon, groups.stream().map(group -> group.someStates(each)).toList());
  }

  /** The share of the first session's paths that this one has. */
  private static double shareKept(int session, boolean inRows) {
    if (session == 1) {
      return 1;
    }
    if (session <= Forecast.MONTH) {
      return inRows ? 1 : 0.375;
    }
    return inRows && session <= 3 * Forecast.MONTH ? 1.0 / 16 : 1.0 / 32;
  }

  private static int sessionsIn(int days) {
    return (int) Math.max(1, Math.round(days * Units.SESSIONS_PER_YEAR / Units.DAYS_PER_YEAR));
  }

  private static Forecast forecast(PathSums sums, Futures futures, List<FilteredDraw> draws) {
    int horizon = futures.horizonSessions();
    Draws realized = sums.draws(sums.realizedVariance());
    double exact = expectedVariance(draws, priced -> priced.overSessions(horizon));
    return new Forecast(
        horizon,
        null,
        Map.of(
            Target.RETURN, sums.draws(sums.logReturn()),
            Target.SPOT_VARIANCE, futures.of(priced -> priced.model()::variance),
            Target.REALIZED_VARIANCE, realized.withMean(realized.mean() * correction(sums, exact)),
            Target.PREMIUM, futures.premia(PricedModel::month)));
  }

  /** The mean is the premium's expected variance, which is known exactly. */
  private static Forecast swap(int days, PathSums sums, List<FilteredDraw> draws) {
    Draws variance =
        sums.draws(sums.swapVariance())
            .withMean(expectedVariance(draws, priced -> priced.overDays(days)));
    return new Forecast(sessionsIn(days), days, Map.of(Target.SWAP_VARIANCE, variance));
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
  private static double correction(PathSums sums, double exact) {
    PathSums.Mean simulated = sums.meanQuadraticVariation(exact);
    return simulated.value() > 0
            && Math.abs(simulated.value() - exact) <= MAX_STANDARD_ERRORS * simulated.error()
        ? exact / simulated.value()
        : 1;
  }
}
