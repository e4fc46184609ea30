package io.vrpmon.internal.replay.backtest;

import static io.vrpmon.internal.replay.report.Cells.fixed;
import static io.vrpmon.internal.replay.report.Cells.percent;

import io.vrpmon.internal.replay.backtest.realized.Comparison;
import io.vrpmon.internal.replay.backtest.realized.Finding;
import io.vrpmon.internal.replay.backtest.realized.Prediction;
import io.vrpmon.internal.replay.backtest.risk.DayScores;
import io.vrpmon.internal.replay.backtest.risk.Exceptions;
import io.vrpmon.internal.replay.backtest.risk.PlainRivals;
import io.vrpmon.internal.replay.backtest.risk.ScoredDay;
import io.vrpmon.internal.replay.report.Conclusion;
import io.vrpmon.internal.replay.report.Conclusion.Tone;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What one market's backtest found of every model, whether it flatters the model or not. */
final class Conclusions {
  private static final int MONTH_SESSIONS = 21;

  /** A mean forecast that is off by more than this factor, either way, is called biased. */
  private static final double MAX_BIAS = 1.25;

  /** With fewer exceptions expected than this, the tests of value at risk have little power. */
  private static final int MIN_EXCEPTIONS = 5;

  private static final double MAX_SHORTFALL_RATIO = 1.25;

  private final MarketBacktest test;
  private final List<Conclusion> found = new ArrayList<>();

  private Conclusions(MarketBacktest test) {
    this.test = test;
  }

  /** The bad ones first. */
  static List<Conclusion> of(MarketBacktest test) {
    var all = new Conclusions(test);
    test.records.forEach(all::ofModel);
    all.found.sort(Comparator.comparing(Conclusion::tone));
    return List.copyOf(all.found);
  }

  private void ofModel(String name, ModelRecord record) {
    List<ScoredDay> said = test.said().getOrDefault(name, List.of());
    valueAtRisk(name, record);
    expectedVariance(name, said);
    test.realized.findingsOf(name).forEach(finding -> found.add(finding.conclusion()));
    swapCoverage(name, record.swapCoverage(), said.size());
    largeMoves(name, new DayScores(said).areaUnderRoc());
    test.trading.conclusion(name).ifPresent(found::add);
  }

  private void valueAtRisk(String name, ModelRecord record) {
    int before = found.size();
    for (double confidence : RiskSections.DAILY_CONFIDENCES) {
      Exceptions seen = Exceptions.of(record.trials(1, confidence), 1, confidence);
      if (seen.count() == 0) {
        return;
      }
      String subject = "The %s value at risk of %s".formatted(percent(confidence, 1), name);
      if (seen.ratePValue() < Conclusion.SIGNIFICANCE) {
        add(
            Tone.BAD,
            "%s fails Kupiec's test: it is too %s, with %s exceptions where %s were expected (%s)."
                .formatted(
                    subject,
                    seen.seen() > seen.expected() ? "low" : "high",
                    seen.seen(),
                    fixed(seen.expected(), 1),
                    Conclusion.p(seen.ratePValue())));
      }
      if (seen.clusteringPValue() < Conclusion.SIGNIFICANCE) {
        add(
            Tone.BAD,
            "%s fails Christoffersen's test: its exceptions depend on the day before (%s)."
                .formatted(subject, Conclusion.p(seen.clusteringPValue())));
      }
      if (seen.seen() >= MIN_EXCEPTIONS && seen.shortfallRatio() > MAX_SHORTFALL_RATIO) {
        add(
            Tone.BAD,
            "%s was passed by losses of %s times its expected shortfall, on average."
                .formatted(subject, fixed(seen.shortfallRatio(), 2)));
      }
    }
    double main = RiskSections.MAIN_CONFIDENCE;
    Exceptions seen = Exceptions.of(record.trials(1, main), 1, main);
    if (found.size() == before) {
      boolean enough = seen.expected() >= MIN_EXCEPTIONS;
      add(
          enough ? Tone.GOOD : Tone.UNCLEAR,
          "The value at risk of %s passes Kupiec's and Christoffersen's tests at every level%s. At 99%% it had %s exceptions where %s were expected."
              .formatted(
                  name,
                  enough ? "" : ", but on too few sessions to say much",
                  seen.seen(),
                  fixed(seen.expected(), 1)));
    }
  }

  private void expectedVariance(String name, List<ScoredDay> said) {
    Comparison comparison =
        Comparison.of(
            predictions(said, ScoredDay::expected),
            predictions(said, day -> day.market().scaledImplied()),
            MONTH_SESSIONS);
    if (Double.isFinite(comparison.ratio())) {
      add(
          Tone.of(comparison.ratio() < 1, comparison.pValue()),
          "Over 30 days, the error (QLIKE) in the expected variance of %s is %s that of %s. %s."
              .formatted(
                  name,
                  comparison.gap(),
                  PlainRivals.SCALED_IMPLIED,
                  Conclusion.chance(comparison.pValue())));
    }
    double bias = new DayScores(said).meanRatio();
    if (bias > MAX_BIAS || bias < 1 / MAX_BIAS) {
      add(
          Tone.BAD,
          "The expected variance of %s was too %s: %s times the outcome, on average."
              .formatted(name, bias > 1 ? "high" : "low", fixed(bias, 2)));
    }
  }

  private void swapCoverage(String name, double coverage, int sessions) {
    if (Double.isFinite(coverage)) {
      add(
          Finding.ofCoverage(coverage, (double) sessions / MONTH_SESSIONS),
          "The 90%% intervals of %s held %s of the variances that 30-day swaps paid on."
              .formatted(name, percent(coverage, 1)));
    }
  }

  private void largeMoves(String name, double area) {
    double rival =
        Stream.of(PlainRivals.PAST_SQUARES, PlainRivals.PAST_COUNT)
            .mapToDouble(
                other -> new DayScores(test.said().getOrDefault(other, List.of())).areaUnderRoc())
            .max()
            .orElseThrow();
    if (Double.isFinite(area + rival)) {
      add(
          area <= 0.5 ? Tone.BAD : Tone.UNCLEAR,
          "The jump intensity of %s ranks the eves of large moves with an AUC of %s, where chance gives 0.5 and the better average of past moves %s. The gap is not tested."
              .formatted(name, fixed(area, 3), fixed(rival, 3)));
    }
  }

  private static List<Prediction> predictions(
      List<ScoredDay> days, ToDoubleFunction<ScoredDay> forecast) {
    return days.stream()
        .filter(day -> forecast.applyAsDouble(day) > 0 && day.market().outcome() > 0)
        .map(
            day ->
                new Prediction(
                    day.market().date(),
                    forecast.applyAsDouble(day),
                    Double.NaN,
                    Double.NaN,
                    day.market().outcome(),
                    null))
        .toList();
  }

  private void add(Tone tone, String text) {
    found.add(new Conclusion(tone, text));
  }
}
