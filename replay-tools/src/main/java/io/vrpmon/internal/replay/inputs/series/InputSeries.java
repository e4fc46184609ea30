package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.replay.table.Table;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One input series.
 *
 * @param days the tenor of an implied series in calendar days; otherwise 0
 */
public record InputSeries(Quantity quantity, double days) implements Comparable<InputSeries> {
  private static final int MAX_TENOR_DAYS = 3650;
  private static final Pattern WITH_TENOR =
      Pattern.compile(
          "(?:(iv|vs)[ _-]*)?(\\d{1,4}(?:\\.\\d{1,20})?)[ _-]?([dwmy])", Pattern.CASE_INSENSITIVE);

  public static InputSeries of(Quantity quantity) {
    return new InputSeries(quantity, 0);
  }

  /** Reads {@code 30d}, {@code iv_6m} or {@code vs_1y}. A month is a twelfth of 365 days. */
  public static Optional<InputSeries> withTenor(String name) {
    Matcher match = WITH_TENOR.matcher(name);
    if (!match.matches()) {
      return Optional.empty();
    }
    double count = Double.parseDouble(match.group(2));
    double days =
        switch (match.group(3).toLowerCase(Locale.ROOT)) {
          case "d" -> count;
          case "w" -> count * 7;
          case "m" -> count * Units.DAYS_PER_YEAR / 12;
          default -> count * Units.DAYS_PER_YEAR;
        };
    Quantity quantity = "vs".equalsIgnoreCase(match.group(1)) ? Quantity.SWAP : Quantity.IMPLIED;
    return days >= 1 && days <= MAX_TENOR_DAYS
        ? Optional.of(new InputSeries(quantity, days))
        : Optional.empty();
  }

  /** The series of a name that must stand for one. */
  public static InputSeries required(String name) {
    return named(name)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "a series is close, return, rv, bv, iv_<tenor>, vs_<tenor>, skew or rate, not '%s'"
                        .formatted(name)));
  }

  /** The series that a daily file's column name stands for. */
  public static Optional<InputSeries> named(String name) {
    String key = Table.key(name);
    for (Quantity quantity : Quantity.values()) {
      if (quantity == Quantity.IMPLIED || quantity == Quantity.SWAP) {
        if (key.startsWith(quantity.label())) {
          return withTenor(name);
        }
      } else if (key.equals(quantity.label())) {
        return Optional.of(of(quantity));
      }
    }
    return Optional.empty();
  }

  /** The name that {@link #named} reads. */
  public String label() {
    double months = days * 12 / Units.DAYS_PER_YEAR;
    String tenor =
        days != Math.rint(days) && Math.abs(months - Math.rint(months)) < 1e-9
            ? Math.round(months) + "m"
            : BigDecimal.valueOf(days).stripTrailingZeros().toPlainString() + "d";
    return quantity.label() + (days > 0 ? "_" + tenor : "");
  }

  public ImpliedVariance implied(double variance) {
    return new ImpliedVariance(
        quantity == Quantity.SWAP ? ImpliedVariance.Kind.SWAP : ImpliedVariance.Kind.LOG_CONTRACT,
        days,
        variance);
  }

  @Override
  public int compareTo(InputSeries other) {
    return Comparator.comparing(InputSeries::quantity)
        .thenComparingDouble(InputSeries::days)
        .compare(this, other);
  }
}
