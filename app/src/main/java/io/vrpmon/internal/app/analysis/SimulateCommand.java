package io.vrpmon.internal.app.analysis;

import io.vrpmon.Model;
import io.vrpmon.SimulatedHistory;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.terminal.FormatOption;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.TableFormat;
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

  @Mixin private FormatOption tables;

  @Override
  public Integer call() throws IOException {
    if (chain != null
        && out != null
        && chain.toAbsolutePath().normalize().equals(out.toAbsolutePath().normalize())) {
      throw new InvalidInputException("--out and --chain must name different files");
    }
    TableFormat format = tables.formatOf(out);
    Model model = models.single();
    SimulatedHistory simulated = model.simulate(from, Checks.between(days, 1, MAX_DAYS, "--days"));
    if (chain != null) {
      simulated.writeChain(chain);
    }
    if (out == null) {
      simulated.columns().writeCsv(spec.commandLine().getOut());
    } else if (format == TableFormat.PARQUET) {
      simulated.columns().writeParquet(out);
    } else {
      simulated.columns().writeCsv(out);
    }
    return 0;
  }
}
