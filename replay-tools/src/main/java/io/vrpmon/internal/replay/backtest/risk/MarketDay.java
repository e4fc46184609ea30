package io.vrpmon.internal.replay.backtest.risk;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.report.MarketLevels;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a market did around one close, whatever any model said. Unknown figures are NaN, and
 * variances are annualised.
 *
 * @param implied the 30-day implied variance at the close
 * @param move the return in standard deviations: those of the previous close's implied variance, or
 *     failing that of the past month's returns
 * @param nextMove the next session's move
 * @param outcome the variance of the next month's close-to-close returns
 * @param scaledImplied implied variance times the mean ratio of past outcomes to it
 */
public record MarketDay(
    LocalDate date,
    double logReturn,
    double implied,
    double move,
    double nextReturn,
    double nextMove,
    double outcome,
    double scaledImplied,
    int sessionsPerYear) {

  private static final int MIN_PAST_RATIOS = 250;
  private static final int TRAILING_SESSIONS = 22;
  private static final double MIN_SHOCK_RETURN = 0.02;
  private static final double MIN_SHOCK_DEVIATIONS = 3;

  /**
   * A large move is at least this many standard deviations. That is fewer than a shock's, so that
   * there are enough such days to rank forecasts by.
   */
  static final double MIN_LARGE_DEVIATIONS = 2.5;

  /** Works out the figures of each session. */
  public static List<MarketDay> all(List<Observation> sessions) {
    int count = sessions.size();
    double[] returns = sessions.stream().mapToDouble(Observation::logReturn).toArray();
    double[] implied = sessions.stream().mapToDouble(MarketLevels::monthImplied).toArray();
    int[] years = sessions.stream().mapToInt(day -> day.agenda().sessionsPerYear()).toArray();
    double[] moves = new double[count];
    Arrays.setAll(moves, i -> returns[i] / Math.sqrt(usualVariance(returns, implied, i, years[i])));
    List<MarketDay> days = new ArrayList<>();
    double ratioSum = 0;
    int ratios = 0;
    int unsettled = 0;
    for (int i = 0; i < count; i++) {
      while (unsettled < i && unsettled + days.get(unsettled).monthSessions() <= i) {
        MarketDay settled = days.get(unsettled++);
        if (Double.isFinite(settled.outcome / settled.implied)) {
          ratioSum += settled.outcome / settled.implied;
          ratios++;
        }
      }
      days.add(
          new MarketDay(
              sessions.get(i).date(),
              returns[i],
              implied[i],
              moves[i],
              i + 1 < count ? returns[i + 1] : Double.NaN,
              i + 1 < count ? moves[i + 1] : Double.NaN,
              outcome(returns, i, years[i]),
              ratios < MIN_PAST_RATIOS ? Double.NaN : implied[i] * ratioSum / ratios,
              years[i]));
    }
    return days;
  }

  /** The sessions in 30 calendar days. */
  public int monthSessions() {
    return monthOf(sessionsPerYear);
  }

  /** The squared return, annualised. */
  public double square() {
    return logReturn * logReturn / (1.0 / sessionsPerYear);
  }

  private static int monthOf(int year) {
    return (int) Math.round(MonthTenor.DAYS * year / Units.DAYS_PER_YEAR);
  }

  /** A day that an alert should not miss: over 2% and three deviations, up or down. */
  public boolean isShock() {
    return isShock(logReturn, move);
  }

  boolean precedesShock() {
    return isShock(nextReturn, nextMove);
  }

  boolean precedesLargeMove() {
    return Math.abs(nextMove) > MIN_LARGE_DEVIATIONS;
  }

  private static boolean isShock(double logReturn, double deviations) {
    return Math.abs(logReturn) > MIN_SHOCK_RETURN && Math.abs(deviations) > MIN_SHOCK_DEVIATIONS;
  }

  /** The variance of one session's return, as expected at the previous close. */
  private static double usualVariance(double[] returns, double[] implied, int day, int year) {
    if (day > 0 && !Double.isNaN(implied[day - 1])) {
      return implied[day - 1] * (1.0 / year);
    }
    return Arrays.stream(returns, Math.max(0, day - TRAILING_SESSIONS), day)
        .filter(Double::isFinite)
        .map(one -> one * one)
        .average()
        .stream()
        .filter(variance -> variance > 0)
        .findAny()
        .orElse(Double.NaN);
  }

  /**
   * The variance of the next month's returns. A month with no move at all is a dead feed, and
   * counts as unknown.
   */
  private static double outcome(double[] returns, int day, int year) {
    int month = monthOf(year);
    if (day + month >= returns.length) {
      return Double.NaN;
    }
    double squares = Arrays.stream(returns, day + 1, day + 1 + month).map(one -> one * one).sum();
    return squares > 0 ? squares / (month * (1.0 / year)) : Double.NaN;
  }
}
