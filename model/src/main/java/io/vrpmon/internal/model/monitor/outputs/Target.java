package io.vrpmon.internal.model.monitor.outputs;

import java.util.Locale;

/** What a predictive density is of, at a horizon of h sessions. */
public enum Target {
  /** The log return over the next h sessions. */
  RETURN,
  /** Spot variance h sessions ahead, annualised. */
  SPOT_VARIANCE,
  /** The mean realized variance of the next h sessions, annualised, on the scale of the input. */
  REALIZED_VARIANCE,
  /** The 30-day premium h sessions ahead. */
  PREMIUM,
  /** The mean squared close-to-close log return of the next h sessions, annualised. */
  SWAP_VARIANCE;

  /** The name in files and topics. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
