package io.vrpmon.internal.model.market.journal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The one rule for "the 30-day quote". */
public final class MonthTenor {
  /** The tenor of VIX and SKEW, and of the premium that is forecast and that alerts watch. */
  public static final int DAYS = 30;

  /** Four weeks, a calendar month and 30 days are one tenor. */
  private static final double SLACK_DAYS = 2;

  private MonthTenor() {}

  /** The quote whose tenor is nearest by ratio; of equals, the first. */
  public static Optional<ImpliedVariance> nearest(List<ImpliedVariance> quotes) {
    return quotes.stream()
        .min(
            Comparator.comparingDouble(
                quote -> Math.max(quote.days() / DAYS, DAYS / quote.days())));
  }

  /** The nearest quote, if it can be set against a figure for 30 days with no adjustment. */
  public static Optional<ImpliedVariance> quote(List<ImpliedVariance> quotes) {
    return nearest(quotes).filter(quote -> matches(quote.days()));
  }

  public static boolean matches(double days) {
    return Math.abs(days - DAYS) <= SLACK_DAYS;
  }
}
