package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.Optional;

/** One value given on the command line. It is read as a file's would be, to the same bits. */
public final class TypedValue {
  private TypedValue() {}

  /**
   * The value in the product's unit. Its unit is the stated one, or else a daily file's usual one.
   */
  public static double read(
      String option, double written, InputSeries series, DeclaredUnits units) {
    Quantity quantity = series.quantity();
    Optional<Unit> stated = units.of(series);
    Unit unit = stated.orElse(quantity.units().get(0));
    if (stated.isEmpty()
        && Double.isFinite(written)
        && !quantity.looksUsual(new double[] {written})) {
      throw new InvalidInputException(
          "%s %s does not look like the usual unit, %s; state the unit with --unit %s=UNIT, one of %s"
              .formatted(
                  option,
                  written,
                  unit.label(),
                  quantity.label(),
                  DeclaredUnits.choices(quantity)));
    }
    double value = unit.convert(written);
    if (!quantity.admits(value)) {
      throw new InvalidInputException(
          "%s %s is impossible: %s".formatted(option, written, quantity.range()));
    }
    return value;
  }
}
