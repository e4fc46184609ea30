package io.vrpmon.internal.replay.report;

import static io.vrpmon.internal.replay.report.Markup.number;

import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ModelEvidence;
import io.vrpmon.internal.replay.files.FittedSample;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The page that goes with a calibration: its verdict, estimates, traces and posteriors. */
public final class CalibrationReport {
  private static final int MAX_TRACES = 4;
  private static final int MAX_POINTS = 300;
  private static final int BINS = 24;

  private final HtmlPage page;

  public CalibrationReport(List<FittedSample> markets) {
    page =
        new HtmlPage(
            "Calibration on "
                + markets.stream().map(FittedSample::symbol).collect(Collectors.joining(", ")));
    for (FittedSample market : markets) {
      page.paragraph(
          "%s from %s to %s.".formatted(market.symbol(), market.from(), market.through()));
    }
  }

  /** The evidence is in order, the best first. */
  public void comparison(List<ModelEvidence> evidence, LocalDate predictFrom) {
    ModelEvidence best = evidence.get(0);
    page.heading("Bayes factors")
        .paragraph(
            "Log Bayes factors are against "
                + best.model()
                + ", which explains the whole history best; under -4.6 is decisive. "
                + "Predictive factors score only the sessions from "
                + predictFrom
                + ", and depend less on the priors. "
                + "Standard errors are those of the simulation and of any approximate likelihood, and miss any mode that it did not find.")
        .table(
            List.of(
                "model",
                "log marginal likelihood",
                "s.e.",
                "log Bayes factor",
                "log predictive Bayes factor",
                "s.e."),
            evidence.stream()
                .map(
                    e ->
                        List.of(
                            e.model(),
                            number(e.logMarginal(), 6),
                            number(e.marginalError(), 2),
                            number(e.logMarginal() - best.logMarginal(), 3),
                            number(e.logPredictive() - best.logPredictive(), 3),
                            number(e.predictiveError(), 2)))
                .toList());
  }

  public void fit(String heading, Fit fit, String method, String version) {
    page.heading(heading)
        .verdict(
            fit.passed(),
            fit.passed()
                ? "The fit passed its diagnostics."
                : "The fit failed its diagnostics: " + String.join("; ", fit.problems()) + ".")
        .paragraph(
            "Version "
                + version
                + ", by "
                + method
                + " on "
                + fit.task().history().size()
                + " sessions"
                + ". R-hat near 1 says that the chains agree; ESS is the number of independent draws that they are worth.");
    List<List<String>> rows = new ArrayList<>();
    List<Chart> charts = new ArrayList<>();
    for (int i = 0; i < fit.estimates().size(); i++) {
      Fit.Estimate e = fit.estimates().get(i);
      rows.add(
          List.of(
              e.name(),
              number(e.mean(), 4),
              number(e.sd(), 3),
              number(e.q05(), 4),
              number(e.q95(), 4),
              number(e.rHat(), 3),
              number(e.effectiveSize(), 2),
              number(fit.task().start().get(e.name()), 4),
              String.valueOf(fit.task().free().get(i).prior())));
      double[][] traces = fit.result().traces(i);
      if (traces[0].length > 1) {
        double[] draws = Arrays.stream(traces).flatMapToDouble(Arrays::stream).toArray();
        if (!Double.isNaN(e.rHat())) {
          charts.add(trace(e.name(), traces));
        }
        charts.add(
            Chart.histogram(e.name() + ": posterior and estimate", "", draws, BINS)
                .marker("", e.mean()));
      }
    }
    page.table(
        List.of("parameter", "estimate", "sd", "5%", "95%", "R-hat", "ESS", "start", "prior"),
        rows);
    page.table(
        List.of("diagnostic", "value"),
        new TreeMap<>(fit.result().diagnostics())
            .entrySet().stream()
                .map(d -> List.of(d.getKey().replace('_', ' '), number(d.getValue(), 3)))
                .toList());
    page.charts(charts);
  }

  public String render() {
    return page.render();
  }

  private static Chart trace(String name, double[][] traces) {
    int shown = Math.min(MAX_TRACES, traces.length);
    Chart chart =
        Chart.overNumbers(
            name + ": " + shown + " of " + traces.length + " traces", "draw after burn-in", "");
    for (double[] trace : Arrays.copyOf(traces, shown)) {
      double[] at =
          IntStream.iterate(0, i -> i < trace.length, i -> i + 1 + trace.length / MAX_POINTS)
              .asDoubleStream()
              .toArray();
      chart.line("", at, Arrays.stream(at).map(i -> trace[(int) i]).toArray());
    }
    return chart;
  }
}
