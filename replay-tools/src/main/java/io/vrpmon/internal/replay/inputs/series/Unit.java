package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.Units;
import java.util.List;

/** A unit that a column may be written in. */
public enum Unit {
  PRICE("price"),
  LOG("log"),
  SIMPLE("simple"),
  LOG_PERCENT("log-percent"),
  SIMPLE_PERCENT("simple-percent"),
  DAILY_VARIANCE("daily-variance"),
  DAILY_VOLATILITY("daily-volatility"),
  DAILY_PERCENT_SQUARED("daily-percent-squared"),
  ANNUAL_VARIANCE("annual-variance"),
  ANNUAL_VOLATILITY("annual-volatility"),
  POINTS("points"),
  POINTS_SQUARED("points-squared"),
  SKEW_INDEX("index"),
  SKEWNESS("skewness"),
  PERCENT("percent"),
  DECIMAL("decimal");

  static final List<Unit> OF_REALIZED_VARIANCE =
      List.of(
          DAILY_VARIANCE,
          ANNUAL_VARIANCE,
          DAILY_VOLATILITY,
          ANNUAL_VOLATILITY,
          DAILY_PERCENT_SQUARED,
          POINTS);
  static final List<Unit> OF_IMPLIED_VARIANCE =
      List.of(POINTS, ANNUAL_VOLATILITY, ANNUAL_VARIANCE, POINTS_SQUARED);

  private final String label;

  Unit(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** Whether a per cent sign after a value only repeats this unit. */
  boolean isPerCent() {
    return this == LOG_PERCENT || this == SIMPLE_PERCENT || this == POINTS || this == PERCENT;
  }

  /** To a log return, an annualised variance, a skewness or a decimal rate. Signs are kept. */
  public double convert(double value) {
    return switch (this) {
      case PRICE, LOG, ANNUAL_VARIANCE, SKEWNESS, DECIMAL -> value;
      case SIMPLE -> StrictMath.log1p(value);
      case SIMPLE_PERCENT -> StrictMath.log1p(value / 100);
      case LOG_PERCENT, PERCENT -> value / 100;
      case DAILY_VARIANCE -> value * Units.SESSIONS_PER_YEAR;
      case DAILY_VOLATILITY -> value * Math.abs(value) * Units.SESSIONS_PER_YEAR;
      case DAILY_PERCENT_SQUARED -> value / 1e4 * Units.SESSIONS_PER_YEAR;
      case ANNUAL_VOLATILITY -> value * Math.abs(value);
      case POINTS -> (value / 100) * Math.abs(value / 100);
      case POINTS_SQUARED -> value / 1e4;
      case SKEW_INDEX -> (100 - value) / 10;
    };
  }
}
