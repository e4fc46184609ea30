package io.vrpmon.internal.replay.sheet;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import io.vrpmon.internal.replay.table.Table;
import io.vrpmon.internal.replay.table.Timestamp;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A swap as a user wrote it. A number that was left out is NaN.
 *
 * @param place names the option or the file's line, for messages
 * @param id empty if it was left out
 * @param symbol empty if it was left out
 * @param vega 0 closes the position with this id
 * @param start null for the last session of the inputs
 */
public record SwapSpec(
    String place,
    String id,
    String symbol,
    double vega,
    double strike,
    double days,
    @Nullable LocalDate start,
    @Nullable LocalDate expiry,
    double cap) {
  private static final List<String> KEYS =
      List.of("vega", "strike", "days", "start", "expiry", "cap", "id", "symbol");

  public SwapSpec {
    if (!id.isEmpty()) {
      VarianceSwap.requireId(id);
    }
    if (Double.isNaN(vega) || (vega != 0 && Double.isNaN(strike))) {
      throw new InvalidInputException("a swap needs a vega and a strike");
    }
    if (vega != 0 && Double.isNaN(days) == (expiry == null)) {
      throw new InvalidInputException("a swap needs either days or an expiry");
    }
    if (!Double.isNaN(days)
        && !(days >= 1 && days <= VarianceSwap.MAX_DAYS && days == Math.rint(days))) {
      throw new InvalidInputException(
          "days must be a whole number from 1 to " + VarianceSwap.MAX_DAYS + ", not " + days);
    }
  }

  /** Reads a SPEC, such as {@code vega=-100000,strike=19,days=30}. */
  public static SwapSpec parse(String text) {
    String place = "--swap " + Table.shorten(text);
    try {
      Map<String, String> terms = new HashMap<>();
      for (String part : text.split(",", -1)) {
        String[] pair = part.split("=", 2);
        String key = pair[0].strip().toLowerCase(Locale.ROOT);
        if (pair.length < 2 || !KEYS.contains(key)) {
          throw new InvalidInputException(
              "'%s' is not KEY=VALUE with a key from %s"
                  .formatted(Table.shorten(part), String.join(", ", KEYS)));
        }
        if (terms.put(key, pair[1].strip()) != null) {
          throw new InvalidInputException(key + " is given twice");
        }
      }
      return new SwapSpec(
          place,
          terms.getOrDefault("id", ""),
          terms.getOrDefault("symbol", ""),
          number(terms, "vega"),
          number(terms, "strike"),
          number(terms, "days"),
          date(terms, "start"),
          date(terms, "expiry"),
          number(terms, "cap"));
    } catch (InvalidInputException e) {
      throw e.at(place);
    }
  }

  private static double number(Map<String, String> terms, String key) {
    String text = terms.get(key);
    try {
      return text == null ? Double.NaN : new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new InvalidInputException(key + " '" + Table.shorten(text) + "' is not a number", e);
    }
  }

  private static @Nullable LocalDate date(Map<String, String> terms, String key) {
    String text = terms.get(key);
    return text == null ? null : Timestamp.ofOption(text, key).date();
  }

  /** The swaps, with each that has no id named after its place among them. */
  public static List<SwapSpec> named(List<SwapSpec> swaps) {
    return IntStream.range(0, swaps.size())
        .mapToObj(i -> swaps.get(i).orNamed("swap-" + (i + 1)))
        .toList();
  }

  /** One symbol's swaps, unless two of them have the same id. */
  public static List<SwapSpec> distinct(List<SwapSpec> swaps) {
    Set<String> given = new HashSet<>();
    for (SwapSpec swap : swaps) {
      if (!given.add(swap.id)) {
        throw new InvalidInputException("an earlier swap is called " + swap.id + " too")
            .at(swap.place);
      }
    }
    return swaps;
  }

  private SwapSpec orNamed(String name) {
    return id.isEmpty()
        ? new SwapSpec(place, name, symbol, vega, strike, days, start, expiry, cap)
        : this;
  }

  public boolean closes() {
    return vega == 0;
  }

  /** The one of these symbols that the swap is on. It need not be named if there is only one. */
  public String symbolAmong(List<String> symbols) {
    if (symbol.isEmpty() && symbols.size() == 1) {
      return symbols.get(0);
    }
    String cause =
        symbol.isEmpty()
            ? "name its symbol, one of "
            : "its symbol, " + Table.shorten(symbol) + ", is not among those given: ";
    return symbols.stream()
        .filter(symbol::equals)
        .findFirst()
        .or(
            () ->
                symbols.stream()
                    .filter(Normalizer.normalize(symbol, Normalizer.Form.NFKC)::equalsIgnoreCase)
                    .findFirst())
        .orElseThrow(() -> new InvalidInputException(cause + String.join(", ", symbols)).at(place));
  }

  /** The swap's terms. With no start of its own, it starts on the given date. */
  private VarianceSwap terms(LocalDate today) {
    LocalDate from = Objects.requireNonNullElse(start, today);
    try {
      return new VarianceSwap(
          id,
          vega,
          strike,
          from,
          expiry == null ? from.plusDays((long) days) : expiry,
          Double.isNaN(cap) ? VarianceSwap.NO_CAP : cap);
    } catch (InvalidInputException e) {
      throw e.at(place);
    }
  }

  /** The same on a market's calendar. */
  public ScheduledSwap scheduled(LocalDate today, MarketCalendar calendar) {
    VarianceSwap terms = terms(today);
    try {
      return ScheduledSwap.of(terms, calendar);
    } catch (InvalidInputException e) {
      throw e.at(place);
    }
  }
}
