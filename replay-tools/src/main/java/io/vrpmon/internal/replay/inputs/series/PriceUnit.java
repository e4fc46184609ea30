package io.vrpmon.internal.replay.inputs.series;

import java.util.List;
import java.util.Locale;

/** A unit that a chain's strikes or premiums may be written in. */
public enum PriceUnit {
  PRICE,
  HUNDREDTHS,
  THOUSANDTHS,
  /** A premium as a share of the underlying's price, as options on coins are quoted. */
  UNDERLYING;

  public static final List<PriceUnit> OF_STRIKES = List.of(PRICE, HUNDREDTHS, THOUSANDTHS);
  public static final List<PriceUnit> OF_PREMIUMS = List.of(PRICE, HUNDREDTHS, UNDERLYING);

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** To the unit of the underlying's price. */
  public double convert(double value, double underlying) {
    return switch (this) {
      case PRICE -> value;
      case HUNDREDTHS -> value / 100;
      case THOUSANDTHS -> value / 1000;
      case UNDERLYING -> value * underlying;
    };
  }
}
