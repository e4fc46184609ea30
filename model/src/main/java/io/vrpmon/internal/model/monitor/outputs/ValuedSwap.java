package io.vrpmon.internal.model.monitor.outputs;

import io.vrpmon.internal.model.market.swaps.VarianceSwap;
import java.util.Locale;

/**
 * One position's figures. Variances are annualised decimals, and NaN where there is none.
 *
 * @param sessions how many returns the swap counts
 * @param sessionsDone how many of those sessions have closed
 * @param missingReturns closed sessions with no return; each counts as no move
 * @param accruedVariance realized over the closed sessions
 * @param impliedVariance the swap rate for the rest of its life
 * @param problem why it has no figures; otherwise empty
 */
public record ValuedSwap(
    VarianceSwap terms,
    Status status,
    int sessions,
    int sessionsDone,
    int missingReturns,
    double accruedVariance,
    double impliedVariance,
    Risk risk,
    String problem) {
  /** Where a swap is in its life. */
  public enum Status {
    /** None of its sessions has closed. */
    NEW,
    RUNNING,
    /** Its last session has closed. From the next session on it is no part of the book. */
    SETTLED;

    /** The name in outputs. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
