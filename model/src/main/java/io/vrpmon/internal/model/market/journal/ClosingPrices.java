package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Checks;

/**
 * The log prices at which a session ended, each NaN when unknown. Official closes and ticks are
 * kept apart, because a desk may send an index's closes with a fund's ticks.
 *
 * @param adjustment what a split, dividend or roll added to the log of the previous close
 */
public record ClosingPrices(double official, double ticked, double adjustment) {
  public static final ClosingPrices NONE = new ClosingPrices(Double.NaN, Double.NaN);

  /**
   * No session's log return is larger in size than this, which is a fall of 86% or a sevenfold
   * rise.
   */
  public static final double MAX_LOG_RETURN = 2;

  /**
   * A return may span this many sessions with no data at all, which pass for holidays that the
   * calendar lacks.
   */
  public static final int MAX_MISSED_SESSIONS = 2;

  /** Log prices further apart than this are of different instruments. */
  private static final double SAME_INSTRUMENT = 0.5;

  public ClosingPrices(double official, double ticked) {
    this(official, ticked, 0);
  }

  /** An official close alone, given as a price. */
  public static ClosingPrices ofClose(double price) {
    return new ClosingPrices(PortableMath.log(Checks.positive(price, "the close")), Double.NaN);
  }

  /** The end of the same session, at other prices. */
  public ClosingPrices at(double otherOfficial, double otherTicked) {
    return new ClosingPrices(otherOfficial, otherTicked, adjustment);
  }

  /** These prices on the terms of a later session, which has this adjustment. */
  public ClosingPrices carried(double laterAdjustment) {
    return new ClosingPrices(official + laterAdjustment, ticked + laterAdjustment);
  }

  /** The return from here to a later official close; NaN if these prices cannot tell it. */
  public double returnToOfficial(double logPrice) {
    return change(logPrice, official, ticked);
  }

  /** The return from here to a later tick; NaN if these prices cannot tell it. */
  public double returnToTick(double logPrice) {
    double change = change(logPrice, ticked, official);
    return Math.abs(change) <= MAX_LOG_RETURN ? change : Double.NaN;
  }

  /**
   * The return from here to the end of a later session: to its official close, if that tells it.
   */
  public double returnTo(ClosingPrices later) {
    ClosingPrices start = carried(later.adjustment);
    double change = start.returnToOfficial(later.official);
    return Math.abs(change) <= MAX_LOG_RETURN ? change : start.returnToTick(later.ticked);
  }

  private static double change(double logPrice, double alike, double other) {
    if (!Double.isNaN(alike)) {
      return logPrice - alike;
    }
    return Math.abs(logPrice - other) < SAME_INSTRUMENT ? logPrice - other : Double.NaN;
  }
}
