package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.replay.report.Cells;
import io.vrpmon.internal.replay.report.Conclusion;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How a model at one horizon compares with the best baseline. */
public record Finding(Scores model, Scores baseline, Comparison comparison) {
  private static final double COVERAGE_SLACK = 0.05;
  private static final int MIN_OUTCOMES = 10;

  /** That of the best model among one horizon's scores. */
  public static Optional<Finding> of(List<Scores> all) {
    return ofEach(all).min(Comparator.comparingDouble(finding -> finding.comparison.ratio()));
  }

  static Stream<Finding> ofEach(List<Scores> all) {
    return Scores.bestBaseline(all).stream()
        .flatMap(
            baseline ->
                all.stream()
                    .filter(one -> !one.isBaseline())
                    .map(
                        model ->
                            new Finding(model, baseline, model.against(Optional.of(baseline)))))
        .filter(finding -> Double.isFinite(finding.comparison.ratio()));
  }

  /**
   * How the share of outcomes that 90% intervals held is to be taken. It fails when it is off by
   * more than five points and by two standard errors.
   *
   * @param outcomes how many do not overlap
   */
  public static Conclusion.Tone ofCoverage(double coverage, double outcomes) {
    double gap = Math.abs(coverage - 0.9);
    if (gap > Math.max(COVERAGE_SLACK, 2 * Math.sqrt(0.9 * 0.1 / outcomes))) {
      return Conclusion.Tone.BAD;
    }
    return gap <= COVERAGE_SLACK && outcomes >= MIN_OUTCOMES
        ? Conclusion.Tone.GOOD
        : Conclusion.Tone.UNCLEAR;
  }

  /** It takes the worse tone of the error and the intervals. */
  public Conclusion conclusion() {
    Conclusion.Tone intervals =
        ofCoverage(model.coverage(), (double) model.count() / model.horizon());
    boolean misleads = intervals == Conclusion.Tone.BAD;
    return new Conclusion(
        Collections.min(
            List.of(intervals, Conclusion.Tone.of(comparison.ratio() < 1, comparison.pValue()))),
        "%s ahead, the error (QLIKE) of %s is %s that of the best baseline, %s. %s. Its 90%% intervals held %s of outcomes%s."
            .formatted(
                Cells.sessions(model.horizon()),
                model.name(),
                comparison.gap(),
                baseline.name(),
                Conclusion.chance(comparison.pValue()),
                Cells.percent(model.coverage(), 1),
                !misleads
                    ? ""
                    : model.coverage() < 0.9
                        ? ", so they are too narrow"
                        : ", so they are too wide"));
  }
}
