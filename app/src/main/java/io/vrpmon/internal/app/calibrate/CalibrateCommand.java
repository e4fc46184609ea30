package io.vrpmon.internal.app.calibrate;

import io.vrpmon.Calibrator;
import io.vrpmon.Fit;
import io.vrpmon.Fits;
import io.vrpmon.History;
import io.vrpmon.Model;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.app.terminal.ProgressBars;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.calibration.OutputPaths;
import io.vrpmon.internal.replay.files.FileNames;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Fits parameters to a history, and can keep a running service supplied with them. */
@Command(
    name = "calibrate",
    description =
        "Estimate a model's parameters, compare models, pool markets, or refresh the service's parameters.",
    footer = {
      "",
      "A --params file with draws gives a warm start.",
      "",
      "Examples:",
      "  vrpmon calibrate --prices GSPC.csv --model dufays-sv --out fit.json",
      "  vrpmon calibrate --daily spx.csv --model fulop-li,fulop-li-ii --out best.json",
      "  vrpmon calibrate --daily dax.csv ftse.csv nikkei.csv --out pool.json",
      "  vrpmon calibrate --journal --config vrpmon.yaml --out fit.json --publish --every 1d",
      "  vrpmon calibrate --config vrpmon.yaml --republish fit.2024-01-31-5f0c22ab.json"
    })
public final class CalibrateCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private InputOptions inputs;

  @Option(
      names = "--journal",
      description = "Read the history from the service's journal instead of files.")
  private boolean journal;

  @Mixin private ModelOptions models;
  @Mixin private PriorOptions priors;
  @Mixin private SamplerOptions sampler;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The parameter file. An HTML report is written beside it.")
  private @Nullable Path out;

  @Option(
      names = "--predict-from",
      paramLabel = "DATE",
      description = "Where predictive Bayes factors start (default: the last fifth).")
  private @Nullable LocalDate predictFrom;

  @Option(
      names = "--pool-only",
      description = "With several markets, fit the pool and no single market.")
  private boolean poolOnly;

  @Option(
      names = "--effective-from",
      paramLabel = "DATE",
      description = "The first session the set is used for (default: the next).")
  private @Nullable LocalDate effectiveFrom;

  @Option(
      names = "--publish",
      description = "Send the set to the service, if it passes its diagnostics.")
  private boolean publish;

  @Option(
      names = "--every",
      paramLabel = "PERIOD",
      description = "Fit again at this period, such as 6h or 1d, from a warm start.")
  private @Nullable Duration every;

  @Option(
      names = "--republish",
      paramLabel = "FILE",
      description = "Fit nothing: send an earlier set to the service again, to roll back.")
  private @Nullable Path republish;

  @Mixin private ClusterOptions cluster;

  /** Each has the parameters of its last fit that passed. */
  private final List<Model> starts = new ArrayList<>();

  private List<List<Observation>> lastFitted = List.of();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (republish != null) {
      republish(republish);
      return 0;
    }
    OutputPaths paths = prepare();
    long due = System.nanoTime();
    boolean passed = refresh(paths);
    while (every != null) {
      due = Math.max(System.nanoTime(), due + every.toNanos());
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
      try {

        refresh(paths);
      } catch (RuntimeException e) {
        // A half-delivered file or a broker outage must not end the schedule.
        err().println("vrpmon: this refresh failed, and will be tried again: " + e.getMessage());
      }
    }
    return publish && !passed ? 1 : 0;
  }

  private OutputPaths prepare() {
    if (out == null) {
      throw new InvalidInputException("name the parameter file to write with --out FILE");
    }
    if (journal && inputs.hasFiles()) {
      throw new InvalidInputException("give input files or --journal, not both");
    }
    if (every != null && (every.isZero() || every.toDays() > 366)) {
      throw new InvalidInputException("--every must be more than zero and at most 366d");
    }
    if (every != null && effectiveFrom != null) {
      throw new InvalidInputException(
          "--effective-from dates one set, so it cannot go with --every");
    }
    boolean pooled = inputs.symbols().size() > 1;
    starts.addAll(pooled ? List.of(models.single()) : models.of(inputs.symbol()));
    if (predictFrom != null && starts.size() == 1) {
      throw new InvalidInputException("--predict-from compares models; name at least two");
    }
    if (poolOnly && (!pooled || publish)) {
      throw new InvalidInputException(
          "--pool-only needs several markets, and leaves nothing to --publish");
    }
    inputs.requireNoInput(out);
    OutputPaths paths = new OutputPaths(out);
    if (publish) {
      cluster.publisher(List.of(Topic.PARAMETERS)).close();
    }
    return paths;
  }

  /** Returns whether every fit passed its diagnostics. */
  private boolean refresh(OutputPaths paths) {
    List<History> markets =
        journal
            ? inputs.symbols().stream()
                .map(symbol -> inputs.sessions(symbol, cluster.readJournal(symbol)))
                .toList()
            : inputs.markets();
    List<List<Observation>> sessions =
        markets.stream()
            .map(market -> LibraryAccess.unwrap(market, MarketHistory.class).sessions())
            .toList();
    if (sessions.equals(lastFitted)) {
      inputs.note("no new data since the last fit");
      return true;
    }
    Fits fits = fit(markets, paths);
    fits.writeReport(paths.beside(".html"));
    for (Fit fit : fits.all()) {
      deliver(fit, fit.equals(fits.first()), markets.size() > 1, paths);
    }
    command.commandLine().getOut().println(fits.toJson());
    lastFitted = sessions;
    return fits.all().stream().allMatch(Fit::passed);
  }

  private Fits fit(List<History> markets, OutputPaths paths) {
    try (ProgressBars bars = new ProgressBars(err())) {
      Calibrator calibrator =
          sampler.calibrator().checkpointBeside(paths.out()).onNote(inputs::note).onProgress(bars);
      priors.applyTo(calibrator);
      Optional.ofNullable(predictFrom).ifPresent(calibrator::predictFrom);
      Optional.ofNullable(effectiveFrom).ifPresent(calibrator::effectiveFrom);
      if (poolOnly) {
        calibrator.poolOnly();
      }
      return markets.size() > 1
          ? calibrator.pool(starts.get(0), markets)
          : calibrator.fitEach(starts, markets.get(0));
    }
  }

  /**
   * The first fit goes to {@code --out}. Each of several models or markets also has its own file.
   */
  private void deliver(Fit fit, boolean isFirst, boolean pooled, OutputPaths paths) {
    ParameterSet set = LibraryAccess.unwrap(fit.model(), ModelChoice.class).run().parameters();
    boolean isPool = pooled && isFirst;
    String own = "";
    if (pooled ? !isPool : starts.size() > 1) {
      own = "." + (pooled ? FileNames.of(fit.symbol()) : set.model());
    }
    if (!fit.passed()) {
      err()
          .println(
              "warning: the fit of %s%s failed its diagnostics: %s"
                  .formatted(
                      set.model(),
                      pooled ? " to " + fit.symbol() : "",
                      String.join("; ", fit.problems())));
      if (publish || every != null) {
        Path rejected = paths.beside(own + ".rejected.json");
        fit.write(rejected);
        inputs.note("it is in " + rejected + ", and was not published");
        return;
      }
    }
    if (!own.isEmpty()) {
      fit.write(paths.beside(own + ".json"));
    }
    if (isFirst) {
      fit.write(paths.out());
    }
    if (publish && !isPool) {
      fit.write(paths.beside(own + "." + set.version() + ".json"));
      send(fit.symbol(), set);
    }
    if (isPool || !pooled) {
      starts.replaceAll(start -> start.name().equals(fit.model().name()) ? fit.model() : start);
    }
  }

  private void republish(Path file) {
    if (out != null || every != null || journal || inputs.hasFiles() || models.isGiven()) {
      throw new InvalidInputException(
          "--republish fits nothing, so it takes no inputs, models, --out or --every");
    }
    ParameterSet old = ParameterFile.readPassed(file);
    send(
        inputs.symbol(),
        new ParameterSet(
            old.model(),
            old.version(),
            old.parameters(),
            old.sd(),
            old.draws(),
            old.dataThrough(),
            effectiveFrom));
  }

  private void send(String symbol, ParameterSet set) {
    cluster.publish(symbol, set);
    inputs.note("published " + set.model() + " version " + set.version() + " for " + symbol);
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
