package io.vrpmon.internal.replay.backtest.realized;

import io.vrpmon.internal.replay.report.Cells;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** How the best model at one horizon compares with the best baseline. */
public record Finding(Scores model, Scores baseline, Comparison comparison) {
  private static final double SIGNIFICANCE = 0.05;
  private static final double COVERAGE_SLACK = 0.05;

  public static Optional<Finding> of(List<Scores> all) {
    return Scores.bestBaseline(all)
        .flatMap(
            baseline ->
                all.stream()
                    .filter(one -> !one.isBaseline())
                    .map(
                        model -> new Finding(model, baseline, model.against(Optional.of(baseline))))
                    .filter(finding -> Double.isFinite(finding.comparison.ratio()))
                    .min(Comparator.comparingDouble(finding -> finding.comparison.ratio())));
  }

  /** A model whose intervals mislead is not good, however small its error. */
  public boolean isGood() {
    return isWin() && Math.abs(model.coverage() - 0.9) <= COVERAGE_SLACK;
  }

  private boolean isWin() {
    return comparison.ratio() <= 1;
  }

  public String sentence() {
    double p = comparison.pValue();
    String certainty =
        Double.isNaN(p)
            ? "There are too few dates to rule out chance"
            : (p < SIGNIFICANCE ? "That is unlikely to be chance" : "That may be chance")
                + (p < 0.001 ? " (p < 0.001)" : " (p = " + Cells.fixed(p, 3) + ")");
    return "%s ahead, the error (QLIKE) of %s is %s %s than that of the best baseline, %s. %s. Its 90%% intervals held %s of outcomes."
        .formatted(
            Cells.sessions(model.horizon()),
            model.name(),
            Cells.percent(Math.abs(1 - comparison.ratio()), 1),
            isWin() ? "lower" : "higher",
            baseline.name(),
            certainty,
            Cells.percent(model.coverage(), 1));
  }
}
