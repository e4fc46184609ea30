package io.vrpmon.internal.model.monitor.outputs;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.InputTiming;
import io.vrpmon.internal.model.market.rules.Severity;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One published record. Variances are annualised decimals, intensities jumps a year; details keep a
 * fixed order.
 */
public sealed interface Output {
  Stamp stamp();

  /**
   * The filtered state.
   *
   * @param surprise whether the data were far outside what the model expected
   * @param stale inputs that were expected and missing
   * @param parametersThrough the last session that the parameters were fitted on, if known
   * @param timing how fresh a nowcast's inputs are
   * @param smoothed the sessions in a fixed-lag filter's window, oldest first; else empty
   */
  record State(
      Stamp stamp,
      Band variance,
      Band intensity,
      double jumpProbability,
      double logScore,
      double effectiveSize,
      boolean surprise,
      Set<Channel> stale,
      @Nullable LocalDate parametersThrough,
      Map<String, Double> details,
      InputTiming timing,
      List<SmoothedFigures> smoothed)
      implements Output {}

  /**
   * The premium at one horizon: expected quadratic variation under P less that under Q.
   *
   * @param impliedVariance the Q leg, a variance swap rate
   * @param logContract the model's VIX-style rate
   * @param rank of {@link #ordinaryPoints} among the earlier closes
   */
  record Premium(
      Stamp stamp,
      int horizonDays,
      double expectedVariance,
      double impliedVariance,
      double logContract,
      Band premium,
      double diffusion,
      double jump,
      Map<String, Double> details,
      Rank rank)
      implements Output {
    /** The details that give the part of each leg that is due to scheduled events. */
    public static final String EVENT_VARIANCE = "event_variance";

    public static final String EVENT_IMPLIED_VARIANCE = "event_implied_variance";

    /** Implied less expected volatility, in points: high is rich. */
    public double points() {
      return TraderWords.premiumPoints(impliedVariance, premium.mean());
    }

    /** The same without scheduled events, which can be compared from one day to another. */
    public double ordinaryPoints() {
      double implied = details.getOrDefault(EVENT_IMPLIED_VARIANCE, 0.0);
      double expected = details.getOrDefault(EVENT_VARIANCE, 0.0);
      return TraderWords.premiumPoints(
          impliedVariance - implied, premium.mean() - (expected - implied));
    }

    /** Whether an input measured the price of variance, so that the premium means something. */
    public boolean isMeasured() {
      return !stamp.caveats().unidentified().contains(Model.PREMIUM);
    }

    public double percentile() {
      return rank.percentile();
    }

    public Premium withRank(Rank found) {
      return new Premium(
          stamp,
          horizonDays,
          expectedVariance,
          impliedVariance,
          logContract,
          premium,
          diffusion,
          jump,
          details,
          found);
    }
  }

  /**
   * Where a premium stands in its history.
   *
   * @param percentile from 0 to 100; NaN if the history is too short
   * @param sessions how many closes that history has
   */
  record Rank(double percentile, int sessions) {
    public static final Rank NONE = new Rank(Double.NaN, 0);
  }

  /** A symbol's positions, each by itself and together as its book. */
  record Valuation(Stamp stamp, Risk book, List<ValuedSwap> positions) implements Output {}

  /**
   * Value at risk and expected shortfall of the log return, as positive losses, at a confidence
   * such as 0.99. Their errors are the standard errors that simulation leaves.
   */
  record TailRisk(
      double confidence,
      double valueAtRisk,
      double expectedShortfall,
      double valueAtRiskError,
      double expectedShortfallError) {
    /** Figures whose errors are not known. */
    public TailRisk(double confidence, double valueAtRisk, double expectedShortfall) {
      this(confidence, valueAtRisk, expectedShortfall, Double.NaN, Double.NaN);
    }
  }

  /**
   * A forecast made at a session's close. Only the return has tail risks.
   *
   * @param horizonDays of a swap's variance, the premium's horizon that it belongs to; else null
   */
  record Density(
      Stamp stamp,
      Target target,
      int horizonSessions,
      @Nullable Integer horizonDays,
      Distribution distribution,
      List<TailRisk> tailRisks)
      implements Output {}

  /**
   * How a forecast of the return, or of realized or swap variance, turned out. The stamp is of the
   * session that completed it.
   *
   * @param forecast the predictive mean
   * @param pit the predictive distribution function at the outcome
   */
  record Outcome(
      Stamp stamp,
      Target target,
      int horizonSessions,
      LocalDate forecastDate,
      double forecast,
      double outcome,
      double pit,
      double logScore,
      double crps)
      implements Output {}

  /**
   * One measure of risk aversion, now (horizon 0) or forecast. The band's ends are infinite if
   * nothing is known of its uncertainty.
   */
  record RiskAversion(
      Stamp stamp,
      String measure,
      int horizonSessions,
      double mean,
      double q05,
      double q50,
      double q95)
      implements Output {}

  /**
   * The start or end of an episode.
   *
   * @param rule its name; for a rule on each position, then a slash and the position's id
   * @param message what was seen against which threshold, in words
   * @param arithmetic the figure worked out and compared; empty if no rule's reading is the cause
   */
  record Alert(
      Stamp stamp,
      String rule,
      boolean firing,
      double value,
      double threshold,
      String message,
      Severity severity,
      String arithmetic)
      implements Output {
    /** A warning that comes from no rule's reading. */
    public Alert(
        Stamp stamp, String rule, boolean firing, double value, double threshold, String message) {
      this(stamp, rule, firing, value, threshold, message, Severity.WARNING, "");
    }

    /** The same reading under another stamp, such as that of its episode's start. */
    public Alert at(Stamp other) {
      return new Alert(other, rule, firing, value, threshold, message, severity, arithmetic);
    }
  }

  /**
   * An episode that is still on, at a later nowcast or close than its start.
   *
   * @param now has the present value, and the level that would end the episode
   * @param since the time of the alert that started it, if known
   */
  record Ongoing(Alert now, @Nullable Instant since) implements Output {
    @Override
    public Stamp stamp() {
      return now.stamp();
    }
  }

  /**
   * One model's figures for a past session, derived again after a correction.
   *
   * @param from the first session that the correction changed
   * @param figures its state and premia and, for the latest session, its densities and risk
   *     aversion
   */
  record Restated(Stamp stamp, LocalDate from, List<Output> figures) implements Output {
    /**
     * Gathers one session's outputs, model by model.
     *
     * @param latest whether it is the last closed session, whose forecasts are still in use
     */
    public static List<Restated> of(List<Output> outputs, LocalDate from, boolean latest) {
      Map<String, List<Output>> byModel = new LinkedHashMap<>();
      for (Output output : outputs) {
        boolean forecast = output instanceof Density || output instanceof RiskAversion;
        if (output instanceof State || output instanceof Premium || (latest && forecast)) {
          byModel.computeIfAbsent(output.stamp().model(), model -> new ArrayList<>()).add(output);
        }
      }
      return byModel.values().stream()
          .map(figures -> new Restated(figures.get(0).stamp(), from, figures))
          .toList();
    }

    /** Those of the figures that are of one kind. */
    public <T extends Output> List<T> all(Class<T> kind) {
      return figures.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
  }
}
