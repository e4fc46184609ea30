package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.Units;
import java.util.List;
import java.util.stream.DoubleStream;

/** What a column can hold: the names it goes by and the units it comes in, the usual one first. */
public enum Quantity {
  CLOSE(
      "close",
      "close adjclose adjustedclose closeprice closelast price last lastprice pxlast tradeprice mid",
      Unit.PRICE),
  RETURN(
      "return",
      "return logreturn returns ret",
      Unit.LOG,
      Unit.SIMPLE,
      Unit.LOG_PERCENT,
      Unit.SIMPLE_PERCENT),
  REALIZED("rv", "rv rv5 realizedvariance realisedvariance", Unit.OF_REALIZED_VARIANCE),
  BIPOWER("bv", "bv bv5 bpv bipower bipowervariation", Unit.OF_REALIZED_VARIANCE),
  IMPLIED("iv", "iv close adjclose closelast price last pxlast", Unit.OF_IMPLIED_VARIANCE),
  SWAP("vs", "vs close price last pxlast mid", Unit.OF_IMPLIED_VARIANCE),
  SKEW("skew", "skew close adjclose last pxlast", Unit.SKEW_INDEX, Unit.SKEWNESS),
  RATE("rate", "rate yield close adjclose last pxlast", Unit.PERCENT, Unit.DECIMAL);

  private final String label;
  private final String aliases;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Unit> units;

  Quantity(String label, String aliases, Unit... units) {
    this(label, aliases, List.of(units));
  }

  Quantity(String label, String aliases, List<Unit> units) {
    this.label = label;
    this.aliases = aliases;
    this.units = units;
  }

  /** The name in a daily file and in {@code --unit}. */
  public String label() {
    return label;
  }

  /** Column keys, the likeliest first. */
  List<String> aliases() {
    return List.of(aliases.split(" ", -1));
  }

  public List<Unit> units() {
    return units;
  }

  /** Whether a value, already in the product's unit, could be true on the worst of days. */
  public boolean admits(double value) {
    return switch (this) {
      case CLOSE -> value > 0 && value < 1e15;
      case RETURN -> Math.abs(value) <= 2;
      case REALIZED, BIPOWER -> value >= 0 && value <= Units.SESSIONS_PER_YEAR;
      case IMPLIED, SWAP -> value >= 1e-4 && value <= 100;
      case SKEW -> Math.abs(value) < 9.5;
      case RATE -> value > -0.1 && value < 1;
    };
  }

  /** What {@link #admits} asks, in words. */
  public String range() {
    return switch (this) {
      case CLOSE -> "a price must be positive";
      case RETURN -> "a log return must lie between -2 and 2";
      case REALIZED, BIPOWER -> "a daily variance must lie between 0 and 1";
      case IMPLIED, SWAP -> "a volatility must lie between 1 and 1000 points";
      case SKEW -> "the SKEW index must lie between 5 and 195";
      case RATE -> "a rate must lie between -10 and 100 per cent";
    };
  }

  /** Whether a column's values, as written, look as they do in the usual unit. */
  public boolean looksUsual(double[] values) {
    double[] sizes =
        DoubleStream.of(values).map(Math::abs).filter(size -> size > 0).sorted().toArray();
    if (sizes.length == 0) {
      return true;
    }
    double median = sizes[(sizes.length - 1) / 2];
    return switch (this) {
      case CLOSE -> true;
      // One or two rows may be of a crash.
      case RETURN -> median < (sizes.length < 3 ? 0.3 : 0.1);
      // 0.002 a day is a volatility of 71%; as an annual variance it would be 4.5%.
      case REALIZED, BIPOWER -> median < 0.002;
      case IMPLIED, SWAP -> median > 2 && median < 100;
      case SKEW -> median > 50;
      case RATE -> sizes[sizes.length - 1] > 0.2 && median < 50;
    };
  }
}
