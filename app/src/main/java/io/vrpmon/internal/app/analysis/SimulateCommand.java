package io.vrpmon.internal.app.analysis;

import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.replay.files.CsvOutput;
import io.vrpmon.internal.replay.simulation.ChainSimulation;
import io.vrpmon.internal.replay.simulation.DailySimulation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = "Write a model's simulated history as a daily file, with the true states.",
    footer = {"", "Example:", "  vrpmon simulate --model fulop-li --days 4000 --out sample.csv"})
public final class SimulateCommand implements Callable<Integer> {
  private static final int MAX_DAYS = 50_000;

  @Spec private CommandSpec spec;
  @Mixin private ModelOptions models;

  @Option(
      names = "--days",
      paramLabel = "N",
      required = true,
      description = "Sessions to simulate, at most 50,000.")
  private int days;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first date, on the New York calendar (default 2000-01-03).")
  private LocalDate from = LocalDate.of(2000, 1, 3);

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  private @Nullable Path out;

  @Option(
      names = "--chain",
      paramLabel = "FILE",
      description = "Also write each session's option prices here (dufays models).")
  private @Nullable Path chain;

  @Override
  public Integer call() throws IOException {
    Model model = models.single().model();
    ExchangeCalendar calendar = ExchangeCalendar.named("XNYS");
    Checks.between(days, 1, MAX_DAYS, "--days");
    if (chain != null) {
      if (out != null
          && chain.toAbsolutePath().normalize().equals(out.toAbsolutePath().normalize())) {
        throw new InvalidInputException("--out and --chain must name different files");
      }
      ChainSimulation.write(model, calendar, from, days, models.seed(), chain);
    }
    DailySimulation.write(
        model,
        calendar,
        from,
        days,
        models.seed(),
        header ->
            out == null
                ? CsvOutput.toWriter(spec.commandLine().getOut(), header)
                : CsvOutput.toFile(out, header));
    return 0;
  }
}
