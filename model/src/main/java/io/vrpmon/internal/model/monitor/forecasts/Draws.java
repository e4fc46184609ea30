package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Weighted draws of one quantity, in ascending order. Each belongs to one of {@link #REPLICATES}
 * independent simulations, and how far those disagree gives the simulation error.
 */
public final class Draws {
  static final int REPLICATES = 8;

  /** One of the few paths that run for a year weighs nearly this much. */
  private static final double MAX_LOST_SHARE = 0.01;

  private final double[] sorted;
  private final double[] weights;
  private final byte[] replicates;

  /** For each draw, the weight of those below it and half its own. */
  private final double[] middles;

  private final double total;
  private double mean;

  /** Throws {@link ArithmeticException} if a value is not finite. */
  Draws(double[] values, double[] weightOf, byte[] replicateOf) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weightOf[i] * values[i];
    }
    if (!Double.isFinite(sum)) {
      throw new ArithmeticException("a figure is not finite");
    }
    int[] order = Ranking.ascending(values, values.length);
    sorted = new double[order.length];
    weights = new double[order.length];
    replicates = new byte[order.length];
    middles = new double[order.length];
    double below = 0;
    for (int i = 0; i < order.length; i++) {
      sorted[i] = values[order[i]];
      weights[i] = weightOf[order[i]];
      replicates[i] = replicateOf[order[i]];
      middles[i] = below + weights[i] / 2;
      below += weights[i];
    }
    total = below;
    mean = sum / total;
  }

  /**
   * Leaves out the odd path that overflowed, which the search for tails makes likelier. More than
   * that is the model's failure, and is refused.
   */
  static Draws ofFinite(double[] values, double[] weights, byte[] replicates) {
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

  /** Equally weighted draws. */
  public static Draws of(double[] values) {
    double[] weights = new double[values.length];
    Arrays.fill(weights, 1);
    return new Draws(values, weights, new byte[values.length]);
  }

  public static Draws of(double[][] states, ToDoubleFunction<double[]> function) {
    double[] values = new double[states.length];
    Arrays.setAll(values, i -> function.applyAsDouble(states[i]));
    return of(values);
  }

  /** A past session's means and bands. */
  public static SmoothedFigures summary(SmoothedSession session, Model model) {
    StateCloud cloud = session.states();
    return new SmoothedFigures(
        session.date(),
        band(cloud, model::variance),
        band(cloud, model::intensity),
        session.jumpProbability());
  }

  private static Band band(StateCloud cloud, ToDoubleFunction<double[]> function) {
    return of(cloud.resample(cloud.size(), 0.5), function).band(cloud.mean(function));
  }

  /** A mixture with the given weights, which sum to 1. */
  public static Draws mixture(List<Draws> parts, double[] shares) {
    int size = parts.stream().mapToInt(part -> part.sorted.length).sum();
    double[] values = new double[size];
    double[] weights = new double[size];
    byte[] replicates = new byte[size];
    double mean = 0;
    for (int k = 0, at = 0; k < shares.length; k++) {
      Draws part = parts.get(k);
      mean += shares[k] * part.mean;
      for (int i = 0; i < part.sorted.length; i++, at++) {
        values[at] = part.sorted[i];
        weights[at] = shares[k] * part.weights[i] / part.total;
        replicates[at] = part.replicates[i];
      }
    }
    return new Draws(values, weights, replicates).withMean(mean);
  }

  public double mean() {
    return mean;
  }

  /** Sets a mean that is known better than the draws show it. Only for draws just made. */
  Draws withMean(double exact) {
    mean = exact;
    return this;
  }

  /** Gives a draw's new value from its rank among all, and its old value. */
  public interface Move {
    double of(int rank, double value);
  }

  /** The same paths with other values, whose mean the caller knows. */
  public Draws moved(Move move, double newMean) {
    double[] values = new double[sorted.length];
    Arrays.setAll(values, rank -> move.of(rank, sorted[rank]));
    return new Draws(values, weights, replicates).withMean(newMean);
  }

  public double quantile(double level) {
    return Quantiles.interpolated(sorted, middles, level * total);
  }

  /** The 90% interval, around a mean that the caller may know better than these draws do. */
  public Band band(double exactMean) {
    return new Band(exactMean, quantile(0.05), quantile(0.95));
  }

  /** The standard error of a quantile: that of the mass beyond it, over the density there. */
  double quantileError(double level) {
    double quantile = quantile(level);
    double tail = Math.min(level, 1 - level);
    double[] masses = new double[REPLICATES];
    int step = level <= 0.5 ? 1 : -1;
    int i = level <= 0.5 ? 0 : sorted.length - 1;
    for (; i >= 0 && i < sorted.length && step * (quantile - sorted[i]) > 0; i += step) {
      masses[replicates[i]] += weights[i];
    }
    return errorOfShare(masses) * (quantile(level + tail / 2) - quantile(level - tail / 2)) / tail;
  }

  public Output.TailRisk tailRisk(double confidence) {
    double level = 1 - confidence;
    double quantile = quantile(level);
    double[] excesses = new double[REPLICATES];
    double excess = 0;
    for (int i = 0; sorted[i] < quantile; i++) {
      excesses[replicates[i]] += weights[i] * (quantile - sorted[i]);
      excess += weights[i] * (quantile - sorted[i]);
    }
    return new Output.TailRisk(
        confidence,
        -quantile,
        excess / (level * total) - quantile,
        quantileError(level),
        errorOfShare(excesses) / level);
  }

  /** The standard error of these sums' total, as a share of the total weight. */
  private double errorOfShare(double[] sums) {
    double average = 0;
    for (double sum : sums) {
      average += sum / REPLICATES;
    }
    double squares = 0;
    for (double sum : sums) {
      squares += (sum - average) * (sum - average);
    }
    return Math.sqrt(squares * REPLICATES / (REPLICATES - 1)) / total;
  }

  Distribution summary(SmoothCdf cdf) {
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int i = 0; i < sorted.length; i++) {
      double gap = sorted[i] - mean;
      double square = weights[i] * gap * gap;
      second += square;
      third += square * gap;
      fourth += square * gap * gap;
    }
    double variance = second / total;
    double sd = Math.sqrt(variance);
    boolean spread = second * variance > 0;
    List<Double> grid = cdf.grid();
    return new Distribution(
        mean,
        sd,
        spread ? third / (second * sd) : 0,
        spread ? fourth / (second * variance) - 3 : 0,
        Distribution.LEVELS.stream().map(this::quantile).toList(),
        Distribution.LEVELS.stream().map(this::quantileError).toList(),
        grid,
        grid.stream().map(x -> PortableMath.exp(cdf.logDensity(x))).toList());
  }
}
