package io.vrpmon.internal.model.market.journal;

import java.util.Locale;

/** A kind of evidence that an observation can hold. */
public enum Channel {
  RETURN,
  REALIZED,
  BIPOWER,
  IMPLIED,
  CUMULANTS,
  OPTIONS;

  /** The name in outputs and messages. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
