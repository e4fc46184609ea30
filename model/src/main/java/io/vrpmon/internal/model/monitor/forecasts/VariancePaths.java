package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.Units;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Simulated sums of squared returns, as variance swaps count them. Each path remembers its sum at
 * every horizon asked for, so swaps with different dates can be added up path by path.
 */
public final class VariancePaths {
  private static final int MIN_GROUP_PATHS = 16;

  /** A group's lattice has only so many points, so beyond this more groups beat larger ones. */
  private static final int USUAL_GROUP_PATHS = 2048;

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

  /**
   * The paths at one horizon.
   *
   * @param ancestors for each path, the place of the one that it comes from at the horizon before
   */
  private record Reached(
      double[] squares, double[] weights, byte[] replicates, double[] ancestors) {}

  private final NavigableMap<Integer, Reached> reached = new TreeMap<>();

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
    if (horizons.isEmpty()) {
      return;
    }
    int copies = Math.max(1, paths / USUAL_GROUP_PATHS / draws.size());
    List<FilteredDraw> starts =
        Collections.nCopies(copies, draws).stream().flatMap(List::stream).toList();
    int size = PathGroup.countFor(starts);
    IntUnaryOperator each = session -> count(paths / size, session);
    List<PathGroup> groups =
        IntStream.range(0, size)
            .mapToObj(g -> PathGroup.of(starts, g, each.applyAsInt(1), new RealizedScale(), key))
            .toList();
    groups.forEach(group -> group.aimAtVariance(horizons.last()));
    PathGroup.advanceAll(groups, 1, each);
    groups.forEach(group -> completeToday(group.paths(), today));
    for (int horizon : horizons) {
      PathGroup.advanceAll(groups, horizon, each);
      reached.put(horizon, note(groups));
    }
  }

  /** Averaging thins the tail of a longer sum, so fewer paths measure it as well. */
  private static int count(int first, int session) {
    int months = (session - 1) / Forecast.MONTH;
    return Math.max(
        MIN_GROUP_PATHS, first / (months < 1 ? 1 : months < 3 ? 4 : months < 12 ? 16 : 32));
  }

  /** The rest of a session in progress is a whole one, scaled to the variance that is left. */
  private static void completeToday(PathRows paths, SessionSoFar today) {
    for (int i = 0; i < paths.size; i++) {
      double logReturn = today.logReturn + Math.sqrt(1 - today.elapsed) * paths.logReturn[i];
      paths.squaredReturns[i] = logReturn * logReturn / Units.SESSION;
    }
  }

  private static Reached note(List<PathGroup> groups) {
    PathSums sums = PathSums.of(groups, 1);
    double[] ancestors = PathSums.joined(groups, paths -> paths.ancestor, 1);
    int place = 0;
    for (PathGroup group : groups) {
      for (int i = 0; i < group.size(); i++) {
        group.paths().ancestor[i] = place++;
      }
    }
    return new Reached(sums.swapVariance(), sums.weights(), sums.replicates(), ancestors);
  }

  /**
   * The distribution of a figure that is known at a horizon.
   *
   * @param figure is given a path's sum of annualised squared returns by horizon, for 0 and for
   *     each simulated horizon up to this one
   */
  public Draws of(int horizon, ToDoubleFunction<IntToDoubleFunction> figure) {
    NavigableMap<Integer, Reached> backwards = reached.headMap(horizon, true).descendingMap();
    int[] sessions = backwards.keySet().stream().mapToInt(Integer::intValue).toArray();
    Reached[] stages = backwards.values().toArray(Reached[]::new);
    Reached last = Objects.requireNonNull(reached.get(horizon));
    double[] values = new double[last.squares.length];
    Arrays.setAll(
        values, path -> figure.applyAsDouble(earlier -> sum(sessions, stages, path, earlier)));
    return new Draws(values, last.weights, last.replicates);
  }

  /** Follows a path back through the stages to an earlier horizon. */
  private static double sum(int[] sessions, Reached[] stages, int path, int horizon) {
    if (horizon == 0) {
      return 0;
    }
    int place = path;
    int stage = 0;
    for (; sessions[stage] != horizon; stage++) {
      place = (int) stages[stage].ancestors[place];
    }
    return stages[stage].squares[place];
  }
}
