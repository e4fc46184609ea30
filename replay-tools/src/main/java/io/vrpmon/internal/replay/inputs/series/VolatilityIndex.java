package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Table;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the tenor of an implied series from the name of its column or symbol. */
public final class VolatilityIndex {
  /** Cboe's three months are 93 days, and a quarter of a year is 91. */
  private static final double MAX_TENOR_GAP = 0.05;

  private static final double USUAL_DAYS = 30;
  private static final Map<String, Double> FORMER_NAMES =
      Map.of("vxst", 9.0, "vxv", 93.0, "vxmt", 184.0);
  private static final Pattern NAME =
      Pattern.compile(
          "(?<index>iv(?=\\d)|[a-z]{0,5}?(?<!v)vix|vx[a-z]{1,4}?|v(?:dax(?:new)?|stoxx|smi|ftse|hsi|aex|cac|2x|2tx)|ovx|gvz|evz|rvx)"
              + "(?:(?<count>\\d{1,3})(?<unit>[dwmy])?)?(?:index)?(?:(?:adj)?close|cls|(?:px)?last)?");

  private VolatilityIndex() {}

  /** The tenor in calendar days, if the name is that of a volatility index. */
  public static OptionalDouble days(String name) {
    Optional<InputSeries> own =
        InputSeries.named(name).filter(series -> series.quantity() == Quantity.IMPLIED);
    Matcher match = NAME.matcher(Table.key(name));
    if (own.isEmpty() && match.matches()) {
      if (match.group("count") == null) {
        return OptionalDouble.of(FORMER_NAMES.getOrDefault(match.group("index"), USUAL_DAYS));
      }
      own =
          InputSeries.withTenor(
              match.group("count") + Objects.requireNonNullElse(match.group("unit"), "d"));
    }
    return own.stream().mapToDouble(InputSeries::days).findFirst();
  }

  /** Whether the name is that of an index of the series' tenor. */
  static boolean names(String name, InputSeries series) {
    return series.quantity() == Quantity.IMPLIED
        && days(name).stream()
            .anyMatch(days -> Math.abs(days / series.days() - 1) <= MAX_TENOR_GAP);
  }
}
