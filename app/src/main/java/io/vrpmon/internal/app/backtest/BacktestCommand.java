package io.vrpmon.internal.app.backtest;

import io.vrpmon.Backtest;
import io.vrpmon.BacktestResult;
import io.vrpmon.History;
import io.vrpmon.Model;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.calibrate.SamplerOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.inputs.RuleOptions;
import io.vrpmon.internal.app.manifest.RecordedRun;
import io.vrpmon.internal.app.terminal.FormatOption;
import io.vrpmon.internal.app.terminal.ProgressBars;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.backtest.strategy.TradingResults;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.manifest.Manifest;
import io.vrpmon.internal.replay.table.Timestamp;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "backtest",
    description = {
      "Walk forward through history, and score forecasts and alerts against simple baselines.",
      "A parameter file that has seen a market's test dates is refused. Defaults that have seen them are used, with a caveat."
    },
    footer = {
      "",
      "Examples:",
      "  vrpmon backtest --daily spx.csv --test-from 2010-01-01 --out backtest",
      "  vrpmon backtest --daily dax.csv ftse.csv --test-after 500 --no-densities --out both"
    })
public final class BacktestCommand implements Callable<Integer> {
  private static final Pattern PERIOD =
      Pattern.compile("[1-9]\\d{0,2}[my]", Pattern.CASE_INSENSITIVE);

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;
  @Mixin private SamplerOptions sampler;
  @Mixin private RuleOptions rules;
  @Mixin private FormatOption tables;

  @Option(
      names = "--test-from",
      paramLabel = "DATE",
      description = "The first date on which forecasts are made and scored.")
  private @Nullable String testFrom;

  @Option(
      names = "--test-after",
      paramLabel = "N",
      description = "Instead, start on each market after this many sessions.")
  private @Nullable Integer testAfter;

  @Option(
      names = "--no-densities",
      description = "Score only the premium, intensity, alerts and risk aversion: far quicker.")
  private boolean noDensities;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for summary.csv, report.html and the detailed scores.")
  private Path out = Path.of("");

  @Option(
      names = "--refit-every",
      paramLabel = "PERIOD",
      description =
          "Recalibrate on all earlier sessions this often, such as 6m or 1y (default: never).")
  private String refitEvery = "never";

  @Option(
      names = "--cost",
      paramLabel = "POINTS",
      description =
          "What selling a variance swap takes off its strike, in volatility points (default 0.5).")
  private double cost = TradingResults.DEFAULT_COST;

  @Override
  public Integer call() throws IOException {
    if ((testFrom == null) == (testAfter == null)) {
      throw new InvalidInputException("give either --test-from DATE or --test-after N");
    }
    Period period = period();
    Backtest backtest =
        testFrom == null
            ? Backtest.after(Objects.requireNonNull(testAfter))
            : Backtest.from(Timestamp.ofOption(testFrom, "--test-from").date());
    RecordedRun run = new RecordedRun(spec, out, inputs.symbols());
    List<Manifest.Subject> subjects = new ArrayList<>();
    for (History market : inputs.markets()) {
      List<Model> tested = models.of(market.symbol());
      backtest.add(market, tested.toArray(Model[]::new));
      market.dates().stream()
          .findFirst()
          .ifPresent(
              first ->
                  subjects.add(
                      new Manifest.Subject(
                          market.symbol(),
                          first,
                          models.seed(),
                          tested.stream()
                              .map(model -> LibraryAccess.unwrap(model, ModelChoice.class).run())
                              .toList())));
    }
    backtest.tradingCost(cost);
    rules.texts().forEach(backtest::rule);
    if (noDensities) {
      backtest.withoutDensities();
    }
    Path report = out.resolve("report.html");
    // A folder that cannot be written is found now, not after an hour of fitting.
    new AtomicFile(report).close();
    try (ProgressBars bars = new ProgressBars(spec.commandLine().getErr())) {
      if (!period.isZero()) {
        backtest.refitEvery(period, sampler.calibrator().onNote(inputs::note).onProgress(bars));
      }
      BacktestResult result = backtest.onProgress(bars.onceSlow()).run();
      if (tables.format() == TableFormat.PARQUET) {
        result.writeParquet(out);
      } else {
        result.write(out);
      }
      run.finish(subjects);
      result.caveats().forEach(inputs::note);
      spec.commandLine().getOut().println(result + "\nThe report is " + report);
    }
    return 0;
  }

  private Period period() {
    if (refitEvery.equalsIgnoreCase("never")) {
      return Period.ZERO;
    }
    if (!PERIOD.matcher(refitEvery).matches()) {
      throw new InvalidInputException(
          "--refit-every takes months or years, such as 6m or 1y, or never; not '"
              + refitEvery
              + "'");
    }
    return Period.parse("P" + refitEvery);
  }
}
