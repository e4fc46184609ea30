package io.vrpmon.internal.app.backtest;

import io.vrpmon.internal.app.ModelOptions;
import io.vrpmon.internal.app.calibrate.SamplerOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.replay.backtest.Backtest;
import io.vrpmon.internal.replay.backtest.Schedule;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.table.Timestamp;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Period;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "backtest",
    description = {
      "Walk forward through history, and score forecasts and alerts against simple baselines.",
      "A parameter file that has seen the test dates is refused. A model whose defaults have seen them is first fitted on the earlier sessions."
    },
    footer = {
      "",
      "Example:",
      "  vrpmon backtest --daily spx.csv --test-from 2010-01-01 --out backtest"
    })
public final class BacktestCommand implements Callable<Integer> {
  private static final Pattern PERIOD =
      Pattern.compile("[1-9]\\d{0,2}[my]", Pattern.CASE_INSENSITIVE);

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;
  @Mixin private SamplerOptions sampler;

  @Option(
      names = "--test-from",
      paramLabel = "DATE",
      required = true,
      description = "The first date on which forecasts are made and scored.")
  private String testFrom = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for scores.csv, forecasts.csv and report.html.")
  private Path out = Path.of("");

  @Option(
      names = "--refit-every",
      paramLabel = "PERIOD",
      description =
          "Recalibrate on all earlier sessions this often, such as 6m or 1y (default: never).")
  private String refitEvery = "never";

  @Override
  public Integer call() throws IOException {
    Schedule schedule =
        new Schedule(Timestamp.ofOption(testFrom, "--test-from").date(), period(), this::fit);
    List<ModelRun> runs = models.runs();
    runs.forEach(run -> run.definition().requireInputs(inputs.channels()));
    MonitorSettings settings =
        new MonitorSettings(
            models.seed(),
            runs,
            List.of(Forecast.PREMIUM_DAYS),
            MonitorSettings.DEFAULT_FORECAST_PATHS,
            AlertRules.defaults());
    Path report = out.resolve("report.html");
    List<Observation> sessions = inputs.sessions();
    // A folder that cannot be written is found now, not after an hour of fitting.
    new AtomicFile(report).close();
    Backtest backtest = new Backtest(inputs.symbol(), settings, sessions, schedule);
    backtest.write(out);
    backtest.caveats().forEach(inputs::note);
    PrintWriter results = spec.commandLine().getOut();
    backtest.findings().forEach(results::println);
    results.println("The report is " + report);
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

  private Fit fit(ModelRun run, List<Observation> past) {
    inputs.note(
        "fitting %s on the %s sessions through %s"
            .formatted(run.definition().name(), past.size(), past.get(past.size() - 1).date()));
    ModelRun exact = run.isSlow() ? run.withFilter(run.definition().defaultFilter()) : run;
    return sampler.fit(exact, past, models.seed(), spec.commandLine().getErr());
  }
}
