package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.market.events.MarketEvent;

/** An event that was not used, and why. */
public record Rejection(MarketEvent event, Kind kind, String reason) {
  public enum Kind {
    LATE,
    DUPLICATE,
    IMPOSSIBLE,
    STRAY_PRINT,
    NO_SESSION
  }
}
