package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.market.events.MarketEvent;
import java.time.LocalDate;
import java.util.Locale;

/** An event that was not used, and why. */
public record Rejection(MarketEvent event, Kind kind, String reason) {
  public enum Kind {
    /** Its session is final. */
    LATE,
    /** A later close or report of the same session has replaced it. */
    DUPLICATE,
    IMPOSSIBLE,
    STRAY_PRINT,
    NO_SESSION,
    /** It is far from what the other channels say, and none of them has confirmed it. */
    UNCONFIRMED
  }

  static Rejection replaced(MarketEvent event, LocalDate date) {
    return new Rejection(event, Kind.DUPLICATE, date + " has a later figure, which replaces it");
  }

  /** The format names the value that is far, as {@link String#format} takes it. */
  static Rejection unconfirmed(MarketEvent event, String format, Object... values) {
    return new Rejection(
        event,
        Kind.UNCONFIRMED,
        String.format(Locale.ROOT, format, values)
            + " is far from the other inputs and the sessions before, and nothing confirms it");
  }
}
