package io.vrpmon.internal.replay.inputs;

import io.vrpmon.internal.replay.inputs.series.FileColumn;
import io.vrpmon.internal.replay.inputs.series.InputSeries;
import io.vrpmon.internal.replay.inputs.series.Quantity;

/**
 * A file or folder that the user named, and what it holds.
 *
 * @param series what a single series or intraday readings are of
 */
public record InputFile(Kind kind, InputSeries series, FileColumn file) {
  private static final InputSeries PRICES = InputSeries.of(Quantity.CLOSE);

  /** In the order of reading: a single series replaces the same column of a daily table. */
  public enum Kind {
    DAILY,
    SERIES,
    INTRADAY,
    CHAINS,
    ADJUSTMENTS,
    EVENTS
  }

  /** A table in the product's own daily layout. */
  public static InputFile daily(FileColumn file) {
    return new InputFile(Kind.DAILY, PRICES, file);
  }

  public static InputFile series(InputSeries series, FileColumn file) {
    return new InputFile(Kind.SERIES, series, file);
  }

  public static InputFile ticks(FileColumn files) {
    return intraday(PRICES, files);
  }

  public static InputFile intraday(InputSeries series, FileColumn files) {
    return new InputFile(Kind.INTRADAY, series, files);
  }

  public static InputFile chains(FileColumn files) {
    return new InputFile(Kind.CHAINS, PRICES, files);
  }

  /** Splits, dividends and futures rolls. */
  public static InputFile adjustments(FileColumn file) {
    return new InputFile(Kind.ADJUSTMENTS, PRICES, file);
  }

  public static InputFile events(FileColumn file) {
    return new InputFile(Kind.EVENTS, PRICES, file);
  }

  MarketInputs.Builder addTo(MarketInputs.Builder builder) {
    return switch (kind) {
      case DAILY -> builder.daily(file);
      case SERIES -> builder.series(series, file);
      case INTRADAY -> builder.intraday(series, file);
      case CHAINS -> builder.chains(file);
      case ADJUSTMENTS -> builder.adjustments(file);
      case EVENTS -> builder.events(file);
    };
  }
}
