package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The units that the user has stated, by quantity ({@code iv}) or by series ({@code iv_30d}). */
public final class DeclaredUnits {
  private final Map<InputSeries, Unit> units = new HashMap<>();
  private @Nullable PriceUnit strike;
  private @Nullable PriceUnit premium;

  /** Reads pairs such as {@code rv} and {@code annual-variance}. */
  public DeclaredUnits(Map<String, String> byName) {
    byName.forEach(
        (name, unit) -> {
          if (name.equalsIgnoreCase("strike")) {
            strike =
                Choices.of(PriceUnit.OF_STRIKES.toArray(PriceUnit[]::new), unit, "--unit strike");
          } else if (name.equalsIgnoreCase("premium")) {
            premium =
                Choices.of(PriceUnit.OF_PREMIUMS.toArray(PriceUnit[]::new), unit, "--unit premium");
          } else {
            InputSeries series = series(name);
            units.put(series, unit(series.quantity(), unit));
          }
        });
  }

  public Optional<PriceUnit> ofStrikes() {
    return Optional.ofNullable(strike);
  }

  public Optional<PriceUnit> ofPremiums() {
    return Optional.ofNullable(premium);
  }

  public Optional<Unit> of(InputSeries series) {
    Unit unit = units.getOrDefault(series, units.get(InputSeries.of(series.quantity())));
    // Bipower variation comes from the same source as realized variance.
    return unit == null && series.quantity() == Quantity.BIPOWER
        ? of(InputSeries.of(Quantity.REALIZED))
        : Optional.ofNullable(unit);
  }

  static String choices(Quantity quantity) {
    return quantity.units().stream().map(Unit::label).collect(Collectors.joining(", "));
  }

  private static InputSeries series(String name) {
    return Stream.of(Quantity.values())
        .filter(quantity -> quantity.label().equalsIgnoreCase(name))
        .findFirst()
        .map(InputSeries::of)
        .or(() -> InputSeries.withTenor(name))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--unit: '"
                        + name
                        + "' is not one of return, rv, bv, iv, vs, skew, rate, strike, premium, or a series like iv_30d"));
  }

  private static Unit unit(Quantity quantity, String label) {
    return quantity.units().stream()
        .filter(unit -> unit.label().equalsIgnoreCase(label))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--unit: %s is in one of %s, not '%s'"
                        .formatted(quantity.label(), choices(quantity), label)));
  }
}
