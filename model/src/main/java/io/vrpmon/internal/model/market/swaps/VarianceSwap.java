package io.vrpmon.internal.model.market.swaps;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/**
 * A variance swap on close-to-close log returns, with no mean taken off.
 *
 * @param vega the profit for one volatility point at the strike; negative for a short position
 * @param strike in volatility points
 * @param start the close from which the first return runs
 * @param cap realized volatility counts up to this multiple of the strike; infinite for no cap
 */
public record VarianceSwap(
    String id, double vega, double strike, LocalDate start, LocalDate expiry, double cap) {
  public static final double NO_CAP = Double.POSITIVE_INFINITY;
  public static final int MAX_DAYS = 3660;

  private static final int MAX_ID_LENGTH = 128;
  private static final double MAX_VEGA = 1e15;

  /** A strike below this is a decimal, and one above the maximum a variance. */
  private static final double MIN_STRIKE = 1;

  private static final double MAX_STRIKE = 300;

  /** A larger cap is a volatility and not a multiple. */
  private static final double MAX_CAP = 10;

  private static final double SQUARED_POINTS = 1e4;

  public VarianceSwap {
    requireId(id);
    if (!(Math.abs(vega) > 0 && Math.abs(vega) <= MAX_VEGA)) {
      throw new InvalidInputException(
          "vega must be an amount other than 0, negative for a short swap, not " + vega);
    }
    if (!(strike >= MIN_STRIKE && strike <= MAX_STRIKE)) {
      throw new InvalidInputException(
          "the strike must be in volatility points from 1 to 300, such as 19, not " + strike);
    }
    if (cap != NO_CAP && !(cap > 1 && cap <= MAX_CAP)) {
      throw new InvalidInputException(
          "the cap must be a multiple of the strike above 1 and up to 10, such as 2.5, not " + cap);
    }
    Checks.between(start.getYear(), 1800, 9999, "the year of the start");
    long days = start.until(expiry, ChronoUnit.DAYS);
    if (days < 1 || days > MAX_DAYS) {
      throw new InvalidInputException(
          "the expiry, %s, must be from a day to ten years after the start, %s"
              .formatted(expiry, start));
    }
  }

  /** Returns the text, if it can name a position. */
  public static String requireId(String id) {
    if (id.isBlank()
        || id.length() > MAX_ID_LENGTH
        || id.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidInputException(
          "a position's id must have 1 to " + MAX_ID_LENGTH + " characters, on one line");
    }
    return id;
  }

  public boolean isCapped() {
    return cap != NO_CAP;
  }

  /** The realized variance, as an annualised decimal, at which the cap takes hold. */
  public double maxVariance() {
    return cap * cap * strike * strike / SQUARED_POINTS;
  }

  /** What the holder is paid at expiry for a realized variance, given as an annualised decimal. */
  public double payoff(double variance) {
    return vega
        * payoffPerVega(
            strike, Math.sqrt(SQUARED_POINTS * Math.max(0, Math.min(variance, maxVariance()))));
  }

  /** The payoff of a long swap with a vega of 1 and no cap. Both volatilities are in points. */
  public static double payoffPerVega(double strike, double realized) {
    return (realized * realized - strike * strike) / (2 * strike);
  }
}
