package io.vrpmon.internal.model.market.agenda;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;

/** An input about the future. It holds from the moment it arrives, whatever dates it names. */
public sealed interface AdvanceNotice {
  /** The dates of one kind of event. They replace all that were given for that kind before. */
  record EventList(String kind, List<EventDate> dates) implements AdvanceNotice {
    public static final int MAX_DATES = 20_000;
    private static final int MAX_KIND_LENGTH = 40;

    public EventList {
      kind = kindOf(kind);
      dates = List.copyOf(dates);
      Checks.between(dates.size(), 0, MAX_DATES, "the number of dates of " + kind);
    }

    /** The name in outputs, which has lower-case letters, digits and underscores. */
    public static String kindOf(String text) {
      String kind =
          text.toLowerCase(Locale.ROOT)
              .replaceAll("[^\\p{L}\\p{M}\\p{N}]+", "_")
              .replaceAll("^_|_$", "");
      if (kind.isEmpty() || kind.length() > MAX_KIND_LENGTH) {
        throw new InvalidInputException(
            "an event's kind must have 1 to " + MAX_KIND_LENGTH + " letters or digits");
      }
      if (kind.matches(".*(_days|_move|_implied)")) {
        throw new InvalidInputException(
            "a kind may not end in days, move or implied, as the names of its outputs do");
      }
      return kind;
    }
  }

  /**
   * What happens to the price at the start of a date. It replaces any earlier one of that date.
   *
   * @param split new shares for each old one
   * @param dividend cash for each new share
   * @param roll the new contract's price less the old one's, at the close before
   */
  record Adjustment(LocalDate date, double split, double dividend, double roll)
      implements AdvanceNotice {
    private static final double MAX_SPLIT = 1e6;

    public Adjustment {
      Checks.between(date.getYear(), 1800, 2199, "the year of an adjustment");
      Checks.between(split, 1 / MAX_SPLIT, MAX_SPLIT, "a split, in new shares for each old one,");
      Checks.nonNegative(dividend, "a dividend");
      Checks.finite(roll, "a roll");
    }

    /** What a price from before is worth on the new terms. */
    public double carried(double price) {
      return price / split - dividend + roll;
    }
  }
}
