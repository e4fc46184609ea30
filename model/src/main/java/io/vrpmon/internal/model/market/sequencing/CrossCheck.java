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
  /** A close's log return and that of the ticks agree within this. */
  private static final double SAME_RETURN = 0.1;

  /** An index may close before its underlying, so it cannot refute a fall of up to a third. */
  private static final double MAX_UNSEEN_RETURN = 0.4;

  /** A return is far beyond this many daily deviations. The crash of 1987 was ten. */
  private static final double FAR_DEVIATIONS = 20;

  /** A fall of 45% or a rise of 82%: as far as a price is believed on its own word. */
  private static final double MAX_LONE_RETURN = 0.6;

  /** Within this many daily deviations, even a larger return is ordinary. */
  private static final double ORDINARY_DEVIATIONS = 5;

  /** Implied volatility is far beyond this factor from the last session's. */
  private static final double FAR_IMPLIED_FACTOR = 4;

  /**
   * After this many sessions with no believed figure, the factor doubles. A pegged currency's
   * options can stay dear while its price never moves, but a slipped decimal point is still far.
   */
  private static final int PATIENCE_SESSIONS = 5;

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

  /** An index that closes before its underlying shows a crash only in the next session. */
  private double lastReturn = Double.NaN;

  /**
   * The range over the tenors of the last session that had implied figures. It narrows by at most a
   * factor of 2 each session, so that the way back from a spike is not far.
   */
  private double lowestImplied = Double.NaN;

  private double highestImplied = Double.NaN;
  private int sessionsWithoutImplied;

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
      double crash = largest(asVolatility(prices.logReturn()), asVolatility(lastReturn)) / 2;
      double bound = largest(realized, recentVolatility(), crash);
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
    if (Math.abs(logReturn - others.logReturn()) <= SAME_RETURN) {
      return true;
    }
    double far = FAR_DEVIATIONS * deviation(others.realizedVariance(), implied);
    boolean refuted =
        Double.isNaN(others.logReturn())
            ? !implied.isEmpty() && Math.abs(logReturn) > Math.max(MAX_UNSEEN_RETURN, far)
            : Math.abs(logReturn) > Math.max(SAME_RETURN, far);
    return !refuted && believesAlone(logReturn, others.realizedVariance(), implied);
  }

  /** Whether a return stands if nothing speaks against it. A missing return does. */
  boolean believesAlone(double logReturn, double realizedVariance, List<ImpliedVariance> implied) {
    return !(Math.abs(logReturn)
        > largest(MAX_LONE_RETURN, ORDINARY_DEVIATIONS * deviation(realizedVariance, implied)));
  }

  /** Takes in a final observation, which holds only what was believed. */
  void learn(Observation session) {
    lastReturn = session.logReturn();
    if (!Double.isNaN(session.logReturn())) {
      returns = Math.min(returns + 1, MEMORY);
      meanAbsoluteReturn += (Math.abs(session.logReturn()) - meanAbsoluteReturn) / returns;
    }
    if (session.implied().isEmpty()) {
      sessionsWithoutImplied = Math.min(sessionsWithoutImplied + 1, PATIENCE_SESSIONS);
      return;
    }
    sessionsWithoutImplied = 0;
    double lowest =
        Math.sqrt(
            session.implied().stream().mapToDouble(ImpliedVariance::variance).min().orElseThrow());
    lowestImplied = Double.isNaN(lowestImplied) ? lowest : Math.min(lowest, 2 * lowestImplied);
    highestImplied = largest(highest(session.implied()), highestImplied / 2);
  }

  void save(StateWriter out) {
    out.writeDouble(meanAbsoluteReturn).writeInt(returns).writeDouble(lastReturn);
    out.writeDouble(lowestImplied).writeDouble(highestImplied).writeInt(sessionsWithoutImplied);
  }

  void restore(StateReader in) {
    meanAbsoluteReturn = in.readDouble();
    returns = in.readInt();
    lastReturn = in.readDouble();
    lowestImplied = in.readDouble();
    highestImplied = in.readDouble();
    sessionsWithoutImplied = in.readInt();
  }

  private double minUsualImplied() {
    return Double.isNaN(lowestImplied) ? MIN_FIRST_IMPLIED : lowestImplied / farFactor();
  }

  private double maxUsualImplied() {
    return Double.isNaN(highestImplied) ? MAX_FIRST_IMPLIED : highestImplied * farFactor();
  }

  private double farFactor() {
    return sessionsWithoutImplied < PATIENCE_SESSIONS ? FAR_IMPLIED_FACTOR : 2 * FAR_IMPLIED_FACTOR;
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
