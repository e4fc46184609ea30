package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.Units;
import java.util.Comparator;

/** The market's price of variance, annualised, over a tenor in calendar days. */
public record ImpliedVariance(Kind kind, double days, double variance) {
  /**
   * The contract that is priced. A variance swap and a log contract differ in price when there are
   * jumps.
   */
  public enum Kind {
    LOG_CONTRACT,
    SWAP
  }

  /** The order of a curve: by kind, and then by tenor. */
  public static final Comparator<ImpliedVariance> BY_CONTRACT =
      Comparator.comparing(ImpliedVariance::kind).thenComparingDouble(ImpliedVariance::days);

  /** Tenors within this share of each other, such as 91 and 93 days, measure the same thing. */
  private static final double SAME_TENOR = 0.05;

  /** Whether the two measure the same thing, so that a curve takes only one of them. */
  public boolean rivals(ImpliedVariance other) {
    return kind == other.kind && Math.abs(days / other.days - 1) < SAME_TENOR;
  }

  public double years() {
    return days / Units.DAYS_PER_YEAR;
  }
}
