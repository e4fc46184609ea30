package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.replay.report.Cells;
import io.vrpmon.internal.replay.report.Conclusion;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How a model at one horizon compares with the best baseline. */
public record Finding(Scores model, Scores baseline, Comparison comparison) {
  private static final double COVERAGE_SLACK = 0.05;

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

  /** Whether 90% intervals held about that share of outcomes. */
  public static boolean isCalibrated(double coverage) {
    return Math.abs(coverage - 0.9) <= COVERAGE_SLACK;
  }

  /** A model whose intervals mislead fails, however small its error. */
  public Conclusion conclusion() {
    boolean misleads = !isCalibrated(model.coverage()) && !Double.isNaN(comparison.pValue());
    return new Conclusion(
        misleads
            ? Conclusion.Tone.BAD
            : Conclusion.Tone.of(comparison.ratio() < 1, comparison.pValue()),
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
