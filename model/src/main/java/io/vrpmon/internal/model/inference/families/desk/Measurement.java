package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import java.time.DayOfWeek;
import java.time.LocalDate;

/**
 * How the inputs relate to the state. Errors are standard deviations on the log scale.
 *
 * @param weekendWeight how far implied variance follows the count of weekdays in its tenor rather
 *     than of calendar days
 */
record Measurement(
    Realized realized,
    Gap gap,
    Skew skew,
    double impliedError,
    double shortError,
    double longError,
    double weekendWeight,
    Scales.Learning learning) {
  /**
   * Log realized variance less the session's log variance. A jump may fall overnight, so its effect
   * has an error of its own.
   */
  record Realized(
      double logScale,
      double leverage,
      double jump,
      double jumpError,
      double error,
      double weekday) {
    double errorSd(double noiseScale, boolean jumped) {
      return Math.sqrt(noiseScale * error * error + (jumped ? jumpError * jumpError : 0));
    }

    /**
     * Trading hours are quiet on Mondays and busy in midweek. Days are numbered from Monday as 1.
     */
    double weekdayEffect(int day) {
      return switch (day) {
        case 1 -> -weekday;
        case 3, 4 -> weekday / 2;
        default -> 0;
      };
    }
  }

  /**
   * Log realized variance over bipower variation; {@code weight} is the share of its error that is
   * realized variance's.
   */
  record Gap(double mean, double jump, double error, double weight) {}

  /** The inverse hyperbolic sine of minus the 30-day risk-neutral skewness. */
  record Skew(double mean, double intensity, double variance, double error) {}

  /**
   * Errors are normal with one of these multiples of their variance, so that a bad print moves the
   * state little.
   */
  static final double[] OUTLIER_VARIANCES = {1, 9, 900};

  static final double[] OUTLIER_CHANCES = {0.95, 0.0498, 0.0002};

  /** Of an error that is no bad print. */
  static final double MEAN_VARIANCE = 1 + OUTLIER_CHANCES[1] * (OUTLIER_VARIANCES[1] - 1);

  static final int UNKNOWN_WEEKDAY = 0;

  /** Holidays are not known here. */
  static int nextWeekday(int day) {
    return day == UNKNOWN_WEEKDAY ? day : day >= DayOfWeek.FRIDAY.getValue() ? 1 : day + 1;
  }

  static Measurement of(Parameters values) {
    return new Measurement(
        new Realized(
            PortableMath.log(values.get("rv_scale")),
            values.get("rv_leverage"),
            values.get("rv_jump"),
            values.get("rv_jump_error"),
            values.get("rv_error"),
            values.get("rv_weekday")),
        new Gap(
            values.get("gap_mean"),
            values.get("gap_jump"),
            values.get("gap_error"),
            values.get("gap_weight")),
        new Skew(
            values.get("skew_mean"),
            values.get("skew_intensity"),
            values.get("skew_variance"),
            values.get("skew_error")),
        values.get("iv_error"),
        values.get("iv_short_error"),
        values.get("iv_long_error"),
        values.get("weekend_weight"),
        new Scales.Learning(1 / values.get("shock_memory"), 1 / values.get("noise_memory")));
  }

  /** The model is anchored at 30 days, and fits other tenors more loosely. */
  double impliedErrorAt(double days) {
    return impliedError
        + (days < DeskTerm.ANCHOR_DAYS ? shortError : longError)
            * Math.min(1, Math.abs(PortableMath.log(days / DeskTerm.ANCHOR_DAYS)));
  }

  /**
   * What the weekends within its tenor add to the log of an implied variance quoted on this date.
   */
  double weekendEffect(LocalDate date, double days) {
    int whole = (int) Math.max(1, Math.round(days));
    int weekdays = whole / 7 * 5;
    for (int ahead = 1; ahead <= whole % 7; ahead++) {
      weekdays += date.getDayOfWeek().plus(ahead).compareTo(DayOfWeek.SATURDAY) < 0 ? 1 : 0;
    }
    return weekendWeight * PortableMath.log(Math.max(1, weekdays) / (whole * 5.0 / 7));
  }

  /**
   * The widest kind stands for a bad print, which is no part of the market that forecasts describe.
   */
  static double drawError(RandomStream random) {
    return Math.sqrt(OUTLIER_VARIANCES[random.uniform() < OUTLIER_CHANCES[1] ? 1 : 0])
        * random.normal();
  }
}
