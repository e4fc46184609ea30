package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.kernels.PortableMath;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A forecast of mean realized variance, and how it turned out.
 *
 * @param date when it was made
 * @param density null if the target skips a session, since a model's density is of the very next
 *     ones
 */
public record Prediction(
    LocalDate date,
    double forecast,
    double q05,
    double q95,
    double outcome,
    @Nullable DensityScores density) {
  /**
   * The distribution function and the log density at the outcome, and the ranked probability score.
   */
  public record DensityScores(double pit, double logScore, double crps) {}

  /**
   * Patton's (2011) loss, which ranks forecasts rightly even when the outcome is a noisy measure.
   */
  public static double qlike(double outcome, double forecast) {
    return outcome / forecast - PortableMath.log(outcome / forecast) - 1;
  }

  public double qlike() {
    return qlike(outcome, forecast);
  }

  double squaredError() {
    return (outcome - forecast) * (outcome - forecast);
  }

  boolean isCovered() {
    return outcome >= q05 && outcome <= q95;
  }
}
