package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.replay.report.Cells;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * One forecaster's QLIKE against another's, on the dates they share, with Diebold and Mariano's
 * (1995) test. A ratio under one and a negative statistic favour the first.
 *
 * @param statistic NaN on too few dates
 * @param pValue two-sided
 */
public record Comparison(double ratio, double statistic, double pValue) {
  static final Comparison NONE = new Comparison(Double.NaN, Double.NaN, Double.NaN);

  /** The test needs this many targets that do not overlap. */
  private static final int MIN_PERIODS = 10;

  public static Comparison of(List<Prediction> own, List<Prediction> rival, int horizon) {
    Map<LocalDate, Double> rivalLoss =
        rival.stream().collect(Collectors.toMap(Prediction::date, Prediction::qlike));
    List<Prediction> shared =
        own.stream().filter(one -> rivalLoss.containsKey(one.date())).toList();
    double[] differences =
        shared.stream()
            .mapToDouble(one -> one.qlike() - Objects.requireNonNull(rivalLoss.get(one.date())))
            .toArray();
    double loss = shared.stream().mapToDouble(Prediction::qlike).sum();
    double statistic = statistic(differences, horizon);
    return new Comparison(
        loss / (loss - DoubleStream.of(differences).sum()),
        statistic,
        Double.isNaN(statistic) ? Double.NaN : 2 * StandardNormal.cdf(-Math.abs(statistic)));
  }

  /** The ratio in words, such as "3.0% lower than". */
  public String gap() {
    return Cells.percent(Math.abs(1 - ratio), 1) + (ratio <= 1 ? " lower than" : " higher than");
  }

  /**
   * The mean over its Newey-West standard error, with Harvey, Leybourne and Newbold's (1997)
   * correction. Bartlett's weights shrink the covariances that overlap causes, so the window
   * reaches three times as far as the overlap does.
   */
  static double statistic(double[] differences, int horizon) {
    int n = differences.length;
    if (n < MIN_PERIODS * horizon) {
      return Double.NaN;
    }
    double mean = DoubleStream.of(differences).sum() / n;
    int lags = Math.max(3 * (horizon - 1), (int) StrictMath.cbrt(n));
    double variance = 0;
    for (int lag = 0; lag <= lags; lag++) {
      double weight = lag == 0 ? 1 : 2 * (1 - lag / (lags + 1.0));
      for (int i = lag; i < n; i++) {
        variance += weight * (differences[i] - mean) * (differences[i - lag] - mean) / n;
      }
    }
    double corrected = n + 1 - 2 * horizon + horizon * (horizon - 1.0) / n;
    return variance > 0 ? mean * Math.sqrt(corrected / variance) : Double.NaN;
  }
}
