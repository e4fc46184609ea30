package io.vrpmon.internal.model.monitor.forecasts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Weighted paths at one horizon, from the filtered state under each draw of the parameters. */
public final class Futures {
  /** The number of equally weighted states behind a band. */
  private static final int BAND_DRAWS = 1024;

  /** One of the few paths that run for a year weighs nearly this much. */
  private static final double MAX_LOST_SHARE = 0.01;

  /** A function of the state, under the parameters that the state was filtered and moved with. */
  public interface Figure {
    ToDoubleFunction<double[]> under(PricedModel parameters);
  }

  /** Paths of one model, from the end of the group before up to {@code end}. */
  private record Group(PricedModel parameters, int end) {}

  /** A weighted mean, and its standard error. */
  record Mean(double value, double error) {}

  private final int horizonSessions;
  private final List<Group> groups = new ArrayList<>();
  private final List<SimulatedPath> paths = new ArrayList<>();
  private double[] weights = {};
  private byte[] replicates = {};

  Futures(int horizonSessions) {
    this.horizonSessions = horizonSessions;
  }

  /** The present, as equally weighted states. */
  public static Futures now(List<FilteredDraw> draws) {
    Futures now = new Futures(0);
    for (FilteredDraw draw : draws) {
      double[][] states = draw.cloud().resample(BAND_DRAWS / draws.size(), 0.5);
      now.add(
          draw.priced(),
          0,
          Arrays.stream(states).map(state -> new SimulatedPath(state, 1)).toList());
    }
    return now;
  }

  void add(PricedModel parameters, int replicate, List<SimulatedPath> group) {
    int from = paths.size();
    paths.addAll(group);
    groups.add(new Group(parameters, paths.size()));
    weights = Arrays.copyOf(weights, paths.size());
    replicates = Arrays.copyOf(replicates, paths.size());
    for (int i = from; i < paths.size(); i++) {
      weights[i] = paths.get(i).weight;
      replicates[i] = (byte) replicate;
    }
  }

  int horizonSessions() {
    return horizonSessions;
  }

  double[] anyState() {
    return paths.get(0).state;
  }

  public Draws of(Figure figure) {
    double[] values = new double[paths.size()];
    int i = 0;
    for (Group group : groups) {
      for (ToDoubleFunction<double[]> function = figure.under(group.parameters);
          i < group.end;
          i++) {
        values[i] = function.applyAsDouble(paths.get(i).state);
      }
    }
    return draws(values);
  }

  /** Gives the paths these functions in turn. */
  Draws ofEach(List<ToDoubleFunction<double[]>> functions) {
    double[] values = new double[paths.size()];
    Arrays.setAll(
        values, i -> functions.get(i % functions.size()).applyAsDouble(paths.get(i).state));
    return draws(values);
  }

  Draws ofPaths(ToDoubleFunction<SimulatedPath> figure) {
    double[] values = new double[paths.size()];
    Arrays.setAll(values, i -> figure.applyAsDouble(paths.get(i)));
    return draws(values);
  }

  /**
   * Leaves out the odd path that overflowed, which the search for tails makes likelier. More than
   * that is the model's failure, and {@link Draws} refuses it.
   */
  private Draws draws(double[] values) {
    double lost = 0;
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      lost += Double.isFinite(values[i]) ? 0 : weights[i];
      total += weights[i];
    }
    if (lost == 0 || lost > MAX_LOST_SHARE * total) {
      return new Draws(values, weights, replicates);
    }
    int[] kept =
        IntStream.range(0, values.length).filter(i -> Double.isFinite(values[i])).toArray();
    byte[] keptReplicates = new byte[kept.length];
    for (int i = 0; i < kept.length; i++) {
      keptReplicates[i] = replicates[kept[i]];
    }
    return new Draws(
        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> weights[i]).toArray(),
        keptReplicates);
  }

  /** Whether a function is the same on every path, apart from rounding. */
  boolean isConstant(ToDoubleFunction<double[]> function) {
    double first = function.applyAsDouble(anyState());
    return paths.stream()
        .allMatch(
            path -> Math.abs(function.applyAsDouble(path.state) - first) <= 1e-9 * Math.abs(first));
  }

  /** The error is that of independent paths about the exact mean, so it errs on the large side. */
  Mean mean(ToDoubleFunction<SimulatedPath> figure, double exact) {
    double sum = 0;
    double squares = 0;
    double total = 0;
    for (SimulatedPath path : paths) {
      double gap = path.weight * (figure.applyAsDouble(path) - exact);
      sum += gap;
      squares += gap * gap;
      total += path.weight;
    }
    return new Mean(exact + sum / total, Math.sqrt(squares) / total);
  }
}
