package io.vrpmon.internal.replay.backtest.risk;

import io.vrpmon.internal.replay.backtest.realized.Prediction;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * One forecaster's scores over some days, of one market or of many. A score that the days cannot
 * give is NaN.
 */
public record DayScores(List<ScoredDay> days) {
  private static final double MAX_PLAUSIBLE_RISK_AVERSION = 30;

  /** The days with an expected variance and an outcome. */
  public double settledDays() {
    return settled().count();
  }

  /** Patton's (2011) loss of the expected variance. */
  public double qlike() {
    return mean(settled(), day -> qlike(day, day.expected()));
  }

  /**
   * The QLIKE loss as a multiple of that of scaled implied variance, on the days that both
   * forecast.
   */
  public double qlikeRatio() {
    Predicate<ScoredDay> shared = day -> day.market().scaledImplied() > 0;
    return mean(settled().filter(shared), day -> qlike(day, day.expected()))
        / mean(settled().filter(shared), day -> qlike(day, day.market().scaledImplied()));
  }

  /** The mean forecast over the mean outcome. */
  public double meanRatio() {
    return mean(settled(), ScoredDay::expected) / mean(settled(), day -> day.market().outcome());
  }

  /** How often expected variance was above the market's implied variance. */
  public double invertedShare() {
    return share(
        settled().filter(day -> day.market().implied() > 0),
        day -> day.expected() > day.market().implied());
  }

  /**
   * How often the published premium was positive. Its other leg is the model's own swap rate, not
   * the market's.
   */
  public double positivePremiumShare() {
    return share(with(ScoredDay::premium), day -> day.premium() > 0);
  }

  /**
   * The area under the ROC curve: the chance that the eve of a large move has a higher score than
   * another day. Ties count half.
   */
  public double areaUnderRoc() {
    List<ScoredDay> ranked =
        with(ScoredDay::shockScore)
            .filter(day -> !Double.isNaN(day.market().nextMove()))
            .sorted(Comparator.comparingDouble(ScoredDay::shockScore))
            .toList();
    double eves = 0;
    double others = 0;
    double wins = 0;
    int start = 0;
    while (start < ranked.size()) {
      int end = start;
      int tiedEves = 0;
      while (end < ranked.size()
          && ranked.get(end).shockScore() == ranked.get(start).shockScore()) {
        tiedEves += ranked.get(end++).market().precedesLargeMove() ? 1 : 0;
      }
      int tiedOthers = end - start - tiedEves;
      wins += tiedEves * (others + tiedOthers / 2.0);
      eves += tiedEves;
      others += tiedOthers;
      start = end;
    }
    return wins / (eves * others);
  }

  public double shocks() {
    return watched().findAny().isEmpty() ? Double.NaN : watchedShocks().count();
  }

  /** The share of shocks at whose close the spike alert was on. */
  public double shocksAlerted() {
    return share(watchedShocks(), ScoredDay::isAlerted);
  }

  public double alertStartsPerYear() {
    return mean(days.stream(), day -> day.market().sessionsPerYear())
        * share(watched(), day -> day.spike() == ScoredDay.Spike.STARTED);
  }

  public double alertOnShare() {
    return share(watched(), ScoredDay::isAlerted);
  }

  /** How many times as often a shock followed a close with the alert on as followed any close. */
  public double shockLift() {
    return lift(MarketDay::precedesShock);
  }

  /**
   * How many times as often a large move followed a close with the alert on as followed any close.
   */
  public double largeMoveLift() {
    return lift(MarketDay::precedesLargeMove);
  }

  public double plausibleRiskAversionShare() {
    return share(
        with(ScoredDay::riskAversion),
        day -> day.riskAversion() >= 0 && day.riskAversion() <= MAX_PLAUSIBLE_RISK_AVERSION);
  }

  private double lift(Predicate<MarketDay> event) {
    List<ScoredDay> eves = watched().filter(day -> !Double.isNaN(day.market().nextMove())).toList();
    return share(eves.stream().filter(ScoredDay::isAlerted), day -> event.test(day.market()))
        / share(eves.stream(), day -> event.test(day.market()));
  }

  private Stream<ScoredDay> settled() {
    return with(day -> day.expected() + day.market().outcome());
  }

  private Stream<ScoredDay> watched() {
    return days.stream().filter(day -> day.spike() != ScoredDay.Spike.NO_RULE);
  }

  private Stream<ScoredDay> watchedShocks() {
    return watched().filter(day -> day.market().isShock());
  }

  private Stream<ScoredDay> with(ToDoubleFunction<ScoredDay> figure) {
    return days.stream().filter(day -> !Double.isNaN(figure.applyAsDouble(day)));
  }

  private static double qlike(ScoredDay day, double forecast) {
    return Prediction.qlike(day.market().outcome(), forecast);
  }

  private static double mean(Stream<ScoredDay> days, ToDoubleFunction<ScoredDay> figure) {
    return days.mapToDouble(figure).average().orElse(Double.NaN);
  }

  private static double share(Stream<ScoredDay> days, Predicate<ScoredDay> holds) {
    return mean(days, day -> holds.test(day) ? 1 : 0);
  }
}
