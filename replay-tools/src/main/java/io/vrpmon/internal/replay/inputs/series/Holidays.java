package io.vrpmon.internal.replay.inputs.series;

import org.jspecify.annotations.Nullable;

/** How far a calendar's holidays can be trusted. */
public enum Holidays {
  /** The market was named, so a session without a price is a gap in the data. */
  KNOWN,
  /** No market was named. New York's calendar holds unless the prices show another. */
  ASSUMED,
  /** The market was given by its hours alone. */
  UNKNOWN;

  /**
   * For an exchange's code, a calendar file, or a zone and hours; null if the user gave neither.
   */
  public static Holidays of(@Nullable String market) {
    if (market == null) {
      return ASSUMED;
    }
    return market.contains(",") && !market.endsWith(".calendar") ? UNKNOWN : KNOWN;
  }
}
