package io.vrpmon.internal.replay.backtest.realized;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One forecaster's record at one horizon. */
public record Scores(String name, boolean isBaseline, int horizon, List<Prediction> predictions) {
  /** A baseline that forecast less than this share of the dates cannot be the one to beat. */
  private static final double MIN_SHARE = 0.9;

  /** The baseline with the lowest QLIKE among scores of one horizon. */
  public static Optional<Scores> bestBaseline(List<Scores> all) {
    int most = all.stream().filter(Scores::isBaseline).mapToInt(Scores::count).max().orElse(0);
    return all.stream()
        .filter(one -> one.isBaseline && one.count() >= MIN_SHARE * most)
        .min(Comparator.comparingDouble(Scores::qlike));
  }

  public int count() {
    return predictions.size();
  }

  public double qlike() {
    return mean(Prediction::qlike);
  }

  public double rmse() {
    return Math.sqrt(mean(Prediction::squaredError));
  }

  public double meanOutcome() {
    return mean(Prediction::outcome);
  }

  public double coverage() {
    return mean(one -> one.isCovered() ? 1 : 0);
  }

  public double crps() {
    return densities().mapToDouble(Prediction.DensityScores::crps).average().orElse(Double.NaN);
  }

  public double logScore() {
    return densities().mapToDouble(Prediction.DensityScores::logScore).average().orElse(Double.NaN);
  }

  public double[] pits() {
    return densities().mapToDouble(Prediction.DensityScores::pit).toArray();
  }

  /** Kolmogorov's distance of the probability integral transforms from uniform. */
  double pitDistance() {
    double[] sorted = DoubleStream.of(pits()).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .mapToDouble(i -> Math.abs(sorted[i] - (i + 0.5) / sorted.length) + 0.5 / sorted.length)
        .max()
        .orElse(Double.NaN);
  }

  public Comparison against(Optional<Scores> rival) {
    return rival
        .map(other -> Comparison.of(predictions, other.predictions, horizon))
        .orElse(Comparison.NONE);
  }

  private double mean(ToDoubleFunction<Prediction> value) {
    return predictions.stream().mapToDouble(value).average().orElse(Double.NaN);
  }

  private Stream<Prediction.DensityScores> densities() {
    return predictions.stream().flatMap(one -> Stream.ofNullable(one.density()));
  }
}
