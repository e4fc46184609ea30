package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Equally weighted draws of one quantity, in ascending order. */
public final class Draws {
  private final double[] sorted;
  private final double mean;

  private Draws(double[] sorted, double mean) {
    this.sorted = sorted;
    this.mean = mean;
  }

  /** Throws {@link ArithmeticException} if a value is not finite. */
  public static Draws of(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    if (!Double.isFinite(sum)) {
      throw new ArithmeticException("a figure is not finite");
    }
    return new Draws(bucketSort(values), sum / values.length);
  }

  public static Draws of(double[][] states, ToDoubleFunction<double[]> function) {
    double[] values = new double[states.length];
    Arrays.setAll(values, i -> function.applyAsDouble(states[i]));
    return of(values);
  }

  /**
   * A mixture: each part gives evenly spaced quantiles in proportion to its weight. The mean is
   * exact.
   */
  public static Draws mixture(List<Draws> parts, double[] weights) {
    double[] values = new double[parts.get(0).sorted.length];
    double reached = 0;
    double mean = 0;
    int from = 0;
    for (int part = 0; part < weights.length; part++) {
      reached += weights[part];
      mean += weights[part] * parts.get(part).mean;
      int to = (int) Math.round(reached * values.length);
      for (int i = from; i < to; i++) {
        values[i] = parts.get(part).quantile((i - from + 0.5) / (to - from));
      }
      from = to;
    }
    return new Draws(bucketSort(values), mean);
  }

  /**
   * Sorting is most of the cost of a forecast; one counting pass first makes it several times as
   * fast.
   */
  private static double[] bucketSort(double[] values) {
    double low = values[0];
    double high = values[0];
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    double scale = high > low ? (values.length - 1) / (high - low) : 0;
    int[] ends = new int[values.length + 1];
    for (double value : values) {
      ends[Math.min((int) ((value - low) * scale), values.length - 1) + 1]++;
    }
    for (int bucket = 1; bucket < ends.length; bucket++) {
      ends[bucket] += ends[bucket - 1];
    }
    double[] sorted = new double[values.length];
    for (double value : values) {
      sorted[ends[Math.min((int) ((value - low) * scale), values.length - 1)]++] = value;
    }
    for (int bucket = 0, start = 0; bucket < values.length; start = ends[bucket++]) {
      if (ends[bucket] - start > 1) {
        Arrays.sort(sorted, start, ends[bucket]);
      }
    }
    return sorted;
  }

  public double mean() {
    return mean;
  }

  /** The same draws, with a mean that is known better than they show it. */
  Draws withMeanTimes(double correction) {
    return new Draws(sorted, correction * mean);
  }

  Draws times(double factor) {
    return new Draws(Arrays.stream(sorted).map(value -> factor * value).toArray(), factor * mean);
  }

  /** The distribution whose quantile at each level is this one's at the mapped level. */
  Draws atLevels(DoubleUnaryOperator mapping) {
    double[] values = new double[sorted.length];
    Arrays.setAll(values, i -> quantile(mapping.applyAsDouble((i + 0.5) / values.length)));
    return of(values);
  }

  /** Interpolates between draws, each of which stands at the middle of its share of probability. */
  public double quantile(double level) {
    return Quantiles.interpolated(sorted, level);
  }

  /** The 90% interval, around a mean that the caller may know better than these draws do. */
  public Band band(double exactMean) {
    return new Band(exactMean, quantile(0.05), quantile(0.95));
  }

  Output.TailRisk tailRisk(double confidence) {
    double share = (1 - confidence) * sorted.length;
    double sum = 0;
    for (int i = 0; i < share; i++) {
      sum += Math.min(1, share - i) * sorted[i];
    }
    return new Output.TailRisk(confidence, -quantile(1 - confidence), -sum / share);
  }

  Distribution summary(SmoothCdf cdf) {
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (double value : sorted) {
      double square = (value - mean) * (value - mean);
      second += square;
      third += square * (value - mean);
      fourth += square * square;
    }
    double variance = second / sorted.length;
    double sd = Math.sqrt(variance);
    boolean spread = second * variance > 0;
    List<Double> grid = cdf.grid();
    return new Distribution(
        mean,
        sd,
        spread ? third / (second * sd) : 0,
        spread ? fourth / (second * variance) - 3 : 0,
        Distribution.LEVELS.stream().map(this::quantile).toList(),
        grid,
        grid.stream().map(x -> PortableMath.exp(cdf.logDensity(x))).toList());
  }
}
