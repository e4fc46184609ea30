package io.vrpmon.internal.app.analysis;

import io.vrpmon.Model;
import io.vrpmon.SimulatedHistory;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.terminal.FormatOption;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.simulation.DailySimulation;
import io.vrpmon.internal.replay.simulation.SimulatedEarnings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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

  @Option(
      names = "--earnings",
      paramLabel = "MOVE",
      description =
          "Simulate a stock that reports each quarter, with moves of this standard deviation, such as 0.05.")
  private @Nullable Double earnings;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "With --earnings, write the reports' dates here.")
  private @Nullable Path events;

  @Mixin private FormatOption tables;

  @Override
  public Integer call() throws IOException {
    List<Path> files =
        Stream.of(out, chain, events)
            .filter(Objects::nonNull)
            .map(file -> file.toAbsolutePath().normalize())
            .toList();
    if (Set.copyOf(files).size() < files.size()) {
      throw new InvalidInputException(
          "--out and --chain must name different files, as must --events");
    }
    if (earnings == null ? events != null : chain != null) {
      throw new InvalidInputException("--events goes with --earnings, and --chain does not");
    }
    TableFormat format = tables.formatOf(out);
    Model model = models.single();
    SimulatedHistory simulated = model.simulate(from, Checks.between(days, 1, MAX_DAYS, "--days"));
    if (earnings != null) {
      simulated =
          withEarnings(simulated, earnings, LibraryAccess.unwrap(model, ModelChoice.class).seed());
    }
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

  private SimulatedHistory withEarnings(SimulatedHistory ordinary, double move, long seed)
      throws IOException {
    MarketHistory market = LibraryAccess.unwrap(ordinary.history(), MarketHistory.class);
    var reports =
        new SimulatedEarnings(
            move, market.calendar(), from, market.sessions().get(days - 1).date(), seed);
    if (events != null) {
      reports.write(events);
    }
    return LibraryAccess.wrap(
        reports.addedTo(LibraryAccess.unwrap(ordinary, DailySimulation.class)),
        SimulatedHistory.class);
  }
}
