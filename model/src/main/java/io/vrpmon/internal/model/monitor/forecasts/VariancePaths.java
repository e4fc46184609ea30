package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Simulated sums of squared returns, as variance swaps count them. Each path remembers its sum at
 * every horizon asked for, so swaps with different dates can be added up path by path.
 */
public final class VariancePaths {
  private static final int MIN_GROUP_PATHS = 16;

  /**
   * What a nowcast knows of the session in progress, which is then the first to be simulated.
   *
   * @param elapsed the share of the session's usual variance that has passed
   */
  public record SessionSoFar(double logReturn, double elapsed) {
    /** At a close, nothing is known of the next session. */
    public static final SessionSoFar NONE = new SessionSoFar(0, 0);

    /** The squared return so far, annualised. */
    public double square() {
      return logReturn * logReturn / Units.SESSION;
    }
  }

  /** A path's sum after so many sessions, with its sums at the horizons before. */
  record Milestone(int sessions, double squares, @Nullable Milestone previous)
      implements IntToDoubleFunction {
    @Override
    public double applyAsDouble(int horizon) {
      Milestone at = this;
      while (horizon > 0 && at.sessions != horizon) {
        at = Objects.requireNonNull(at.previous);
      }
      return horizon == 0 ? 0 : at.squares;
    }
  }

  private record Reached(Milestone sums, double weight, byte replicate) {}

  private final Map<Integer, List<Reached>> reached = new HashMap<>();

  /**
   * Simulates each draw of the parameters from its own filtered state.
   *
   * @param horizons in sessions, each at least 1
   * @param paths over the first month; later sessions have fewer
   */
  public VariancePaths(
      List<FilteredDraw> draws,
      SessionSoFar today,
      NavigableSet<Integer> horizons,
      int paths,
      long key) {
    int groups = PathGroup.countFor(draws);
    List<Supplier<Map<Integer, List<Reached>>>> work = new ArrayList<>();
    for (int g = 0; g < groups && !horizons.isEmpty(); g++) {
      PathGroup group = PathGroup.of(draws, g, count(paths / groups, 1), new RealizedScale(), key);
      byte replicate = (byte) (g % Draws.REPLICATES);
      work.add(() -> run(group, replicate, paths / groups, today, horizons));
    }
    for (Map<Integer, List<Reached>> part : Outlook.inParallel(work)) {
      part.forEach(
          (horizon, some) ->
              reached.computeIfAbsent(horizon, unused -> new ArrayList<>()).addAll(some));
    }
  }

  private static Map<Integer, List<Reached>> run(
      PathGroup group,
      byte replicate,
      int paths,
      SessionSoFar today,
      NavigableSet<Integer> horizons) {
    Map<Integer, List<Reached>> part = new HashMap<>();
    group.aimAtVariance(horizons.last());
    for (int session = 1; session <= horizons.last(); session++) {
      group.advance(count(paths, session));
      if (session == 1) {
        group.forEach(path -> completeToday(path, today));
      }
      if (horizons.contains(session)) {
        part.put(session, record(group, session, replicate));
      }
    }
    return part;
  }

  /** Averaging thins the tail of a longer sum, so fewer paths measure it as well. */
  private static int count(int first, int session) {
    int months = (session - 1) / Forecast.MONTH;
    return Math.max(
        MIN_GROUP_PATHS, first / (months < 1 ? 1 : months < 3 ? 4 : months < 12 ? 16 : 32));
  }

  /** The rest of a session in progress is a whole one, scaled to the variance that is left. */
  private static void completeToday(SimulatedPath path, SessionSoFar today) {
    path.logReturn = today.logReturn + Math.sqrt(1 - today.elapsed) * path.logReturn;
    path.squaredReturns = path.logReturn * path.logReturn / Units.SESSION;
  }

  private static List<Reached> record(PathGroup group, int session, byte replicate) {
    List<Reached> all = new ArrayList<>();
    group.forEach(
        path -> {
          Milestone sums = new Milestone(session, path.squaredReturns, path.milestone);
          path.milestone = sums;
          all.add(new Reached(sums, path.weight, replicate));
        });
    return all;
  }

  /**
   * The distribution of a figure that is known at a horizon.
   *
   * @param figure is given a path's sum of annualised squared returns by horizon, for 0 and for
   *     each simulated horizon up to this one
   */
  public Draws of(int horizon, ToDoubleFunction<IntToDoubleFunction> figure) {
    List<Reached> paths = Objects.requireNonNull(reached.get(horizon));
    double[] values = new double[paths.size()];
    double[] weights = new double[paths.size()];
    byte[] replicates = new byte[paths.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = figure.applyAsDouble(paths.get(i).sums);
      weights[i] = paths.get(i).weight;
      replicates[i] = paths.get(i).replicate;
    }
    return new Draws(values, weights, replicates);
  }
}
