package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/**
 * Holds each channel against the others. A mistake of units or of typing shows in one channel, and
 * a crash in all of them. The bounds are several times wider than any real day needs, because a
 * crash that is left out does as much harm as a mistake that is let in.
 *
 * <p>Volatilities here are annual decimals, and NaN where there is no evidence.
 */
final class CrossCheck {
  /** A log return up to this size is never questioned. */
  private static final double MIN_FAR_RETURN = 0.1;

  /** A return is far beyond this many daily deviations. The crash of 1987 was ten. */
  private static final double FAR_DEVIATIONS = 20;

  /** A fall of 45% or a rise of 82%: as far as a price is believed on its own word. */
  private static final double MAX_LONE_RETURN = 0.6;

  /** Within this many daily deviations, even a larger return is ordinary. */
  private static final double ORDINARY_DEVIATIONS = 5;

  /** Implied volatility is far beyond this factor from the last session's. */
  private static final double FAR_IMPLIED_FACTOR = 4;

  /** With no earlier session, it is far outside this range. */
  private static final double MIN_FIRST_IMPLIED = 0.01;

  private static final double MAX_FIRST_IMPLIED = 4;

  /** Prices confirm an implied volatility that lies within these multiples of theirs. */
  private static final double MIN_IMPLIED_TO_REALIZED = 2.0 / 3;

  private static final double MAX_IMPLIED_TO_REALIZED = 2.5;

  /** Option quotes confirm a vendor's implied volatility within this factor of theirs. */
  private static final double SAME_IMPLIED_FACTOR = 1.5;

  /** Realized volatility is far beyond this factor above every other, and above the floor. */
  private static final double FAR_REALIZED_FACTOR = 6;

  private static final double MIN_FAR_REALIZED = 0.5;

  /** Recent returns count once there are {@code MIN_RETURNS}, and fade over about this many. */
  private static final int MEMORY = 10;

  private static final int MIN_RETURNS = 5;
  private static final double ANNUAL = Math.sqrt(Units.SESSIONS_PER_YEAR);

  /** What prices say of the session so far: its log return and its annualised realized variance. */
  record Prices(double logReturn, double realizedVariance) {}

  private double meanAbsoluteReturn;
  private int returns;

  /** The range over the tenors of the last session that had implied figures. */
  private double lowestImplied = Double.NaN;

  private double highestImplied = Double.NaN;

  /** Whether an implied figure needs no confirming. */
  boolean isUsual(ImpliedVariance implied) {
    double volatility = Math.sqrt(implied.variance());
    return volatility >= minUsualImplied() && volatility <= maxUsualImplied();
  }

  /** Whether prices, or the figures from our own option quotes, bear out an unusual one. */
  boolean confirms(ImpliedVariance implied, Prices prices, List<ImpliedVariance> quoted) {
    double volatility = Math.sqrt(implied.variance());
    if (quoted.stream()
        .mapToDouble(own -> volatility / Math.sqrt(own.variance()))
        .anyMatch(ratio -> Math.max(ratio, 1 / ratio) <= SAME_IMPLIED_FACTOR)) {
      return true;
    }
    double realized = Math.sqrt(prices.realizedVariance());
    if (volatility > maxUsualImplied()) {
      // One return overstates the volatility that follows a crash, so it counts for half.
      double bound = largest(realized, recentVolatility(), asVolatility(prices.logReturn()) / 2);
      return volatility <= MAX_IMPLIED_TO_REALIZED * bound;
    }
    // One small return says nothing of calm, and a price that never moved says nothing at all.
    double calm = realized > 0 ? realized : recentVolatility();
    return calm > 0 && volatility >= MIN_IMPLIED_TO_REALIZED * calm;
  }

  /** Whether a vendor's realized variance fits the implied figures, the return and the ticks. */
  boolean believesRealized(double variance, Prices prices, List<ImpliedVariance> implied) {
    double usual = largest(highest(implied), highestImplied, recentVolatility());
    double others =
        largest(usual, asVolatility(prices.logReturn()), Math.sqrt(prices.realizedVariance()));
    return Double.isNaN(usual)
        || Math.sqrt(variance) <= Math.max(MIN_FAR_REALIZED, FAR_REALIZED_FACTOR * others);
  }

  /**
   * Whether a close's return fits the rest of its session. Implied figures and ticks can refute it.
   * Realized variance can only confirm it, because it does not see a gap at the open.
   *
   * @param others the return of the ticks, and the realized variance from any source
   */
  boolean believesClose(double logReturn, Prices others, List<ImpliedVariance> implied) {
    if (Math.abs(logReturn - others.logReturn()) <= MIN_FAR_RETURN) {
      return true;
    }
    double deviation = deviation(others.realizedVariance(), implied);
    boolean witnessed = !implied.isEmpty() || !Double.isNaN(others.logReturn());
    return believesAlone(logReturn, others.realizedVariance(), implied)
        && !(witnessed
            && Math.abs(logReturn) > Math.max(MIN_FAR_RETURN, FAR_DEVIATIONS * deviation));
  }

  /** Whether a return stands if nothing speaks against it. A missing return does. */
  boolean believesAlone(double logReturn, double realizedVariance, List<ImpliedVariance> implied) {
    return !(Math.abs(logReturn)
        > largest(MAX_LONE_RETURN, ORDINARY_DEVIATIONS * deviation(realizedVariance, implied)));
  }

  /** Takes in a final observation, which holds only what was believed. */
  void learn(Observation session) {
    if (!Double.isNaN(session.logReturn())) {
      returns = Math.min(returns + 1, MEMORY);
      meanAbsoluteReturn += (Math.abs(session.logReturn()) - meanAbsoluteReturn) / returns;
    }
    if (!session.implied().isEmpty()) {
      highestImplied = highest(session.implied());
      lowestImplied =
          Math.sqrt(
              session.implied().stream()
                  .mapToDouble(ImpliedVariance::variance)
                  .min()
                  .orElseThrow());
    }
  }

  void save(StateWriter out) {
    out.writeDouble(meanAbsoluteReturn).writeInt(returns);
    out.writeDouble(lowestImplied).writeDouble(highestImplied);
  }

  void restore(StateReader in) {
    meanAbsoluteReturn = in.readDouble();
    returns = in.readInt();
    lowestImplied = in.readDouble();
    highestImplied = in.readDouble();
  }

  private double minUsualImplied() {
    return Double.isNaN(lowestImplied) ? MIN_FIRST_IMPLIED : lowestImplied / FAR_IMPLIED_FACTOR;
  }

  private double maxUsualImplied() {
    return Double.isNaN(highestImplied) ? MAX_FIRST_IMPLIED : highestImplied * FAR_IMPLIED_FACTOR;
  }

  /** The largest standard deviation of one session's return that any channel suggests. */
  private double deviation(double realizedVariance, List<ImpliedVariance> implied) {
    return largest(
            highest(implied), highestImplied, Math.sqrt(realizedVariance), recentVolatility())
        / ANNUAL;
  }

  /** The mean absolute value of a normal variable is its deviation times the root of 2 / pi. */
  private double recentVolatility() {
    return returns < MIN_RETURNS
        ? Double.NaN
        : meanAbsoluteReturn * Math.sqrt(Math.PI / 2) * ANNUAL;
  }

  /** A return too large to stand alone is no evidence for anything else. */
  private static double asVolatility(double logReturn) {
    return Math.abs(logReturn) <= MAX_LONE_RETURN ? Math.abs(logReturn) * ANNUAL : Double.NaN;
  }

  private static double highest(List<ImpliedVariance> implied) {
    double variance = Double.NaN;
    for (ImpliedVariance tenor : implied) {
      variance = largest(variance, tenor.variance());
    }
    return Math.sqrt(variance);
  }

  /** The largest of those that are not NaN. */
  private static double largest(double... values) {
    double largest = Double.NaN;
    for (double value : values) {
      largest = Double.isNaN(largest) || value > largest ? value : largest;
    }
    return largest;
  }
}
