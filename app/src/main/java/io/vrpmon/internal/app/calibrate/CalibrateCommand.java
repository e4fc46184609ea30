package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.AtomicFile;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
        "Estimate a model's parameters, compare models, or refresh the service's parameters.",
    footer = {
      "",
      "A --params file with draws gives a warm start.",
      "",
      "Examples:",
      "  vrpmon calibrate --prices GSPC.csv --model dufays-sv --out fit.json",
      "  vrpmon calibrate --daily spx.csv --model fulop-li,fulop-li-ii --out best.json",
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

  /** By model, each with the last set that passed. */
  private final Map<String, ModelRun> runs = new LinkedHashMap<>();

  private List<Observation> lastFitted = List.of();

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
        inputs.reread();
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
    for (ModelRun run : models.runs()) {
      if (runs.put(run.definition().name(), run) != null) {
        throw new InvalidInputException(run.definition().name() + " is named twice");
      }
    }
    if (predictFrom != null && runs.size() == 1) {
      throw new InvalidInputException("--predict-from compares models; name at least two");
    }
    priors.requireKnownTo(List.copyOf(runs.values()));
    inputs.requireNoInput(out);
    OutputPaths paths = new OutputPaths(out);
    if (publish) {
      cluster.publisher(List.of(Topic.PARAMETERS)).close();
    }
    return paths;
  }

  /** Returns whether every fit passed its diagnostics. */
  private boolean refresh(OutputPaths paths) {
    List<Observation> history = history();
    if (!history.isEmpty() && history.equals(lastFitted)) {
      inputs.note("no new data since the last fit");
      return true;
    }
    boolean tune = !command.commandLine().getParseResult().hasMatchedOption("--particles");
    FitRunner runner = new FitRunner(sampler, paths, err());
    CalibrationRound.Outcome outcome =
        new CalibrationRound(sampler, priors, models.seed(), tune, predictFrom, effectiveFrom)
            .run(List.copyOf(runs.values()), inputs.symbol(), history, runner);
    AtomicFile.write(paths.beside(".html"), outcome.page());
    outcome.sets().forEach(fitted -> deliver(fitted, fitted.equals(outcome.sets().get(0)), paths));
    command.commandLine().getOut().println(outcome.summary());
    runner.finish();
    lastFitted = history;
    return outcome.sets().stream().allMatch(fitted -> fitted.fit().passed());
  }

  private void deliver(FittedSet fitted, boolean isFirst, OutputPaths paths) {
    ParameterSet set = fitted.set();
    String own = runs.size() > 1 ? "." + set.model() : "";
    if (!fitted.fit().passed()) {
      err()
          .println(
              "warning: the fit of "
                  + set.model()
                  + " failed its diagnostics: "
                  + String.join("; ", fitted.fit().problems()));
      if (publish || every != null) {
        Path rejected = paths.beside(own + ".rejected.json");
        fitted.write(rejected);
        inputs.note("it is in " + rejected + ", and was not published");
        return;
      }
    }
    if (runs.size() > 1) {
      fitted.write(paths.beside(own + ".json"));
    }
    if (isFirst) {
      fitted.write(paths.out());
    }
    if (publish) {
      fitted.write(paths.beside(own + "." + set.version() + ".json"));
      send(set);
    }
    runs.computeIfPresent(set.model(), (name, run) -> run.withParameters(set));
  }

  private List<Observation> history() {
    if (!journal) {
      return inputs.sessions();
    }
    return cluster.readJournal(inputs.symbol()).stream()
        .flatMap(
            entry ->
                entry instanceof Observation day && day.isFinal() ? Stream.of(day) : Stream.empty())
        .filter(day -> inputs.from().filter(day.date()::isBefore).isEmpty())
        .filter(day -> inputs.to().filter(day.date()::isAfter).isEmpty())
        .toList();
  }

  private void republish(Path file) {
    if (out != null || every != null || journal || inputs.hasFiles() || models.isGiven()) {
      throw new InvalidInputException(
          "--republish fits nothing, so it takes no inputs, models, --out or --every");
    }
    ParameterSet old = ParameterFile.readPassed(file);
    send(
        new ParameterSet(
            old.model(),
            old.version(),
            old.parameters(),
            old.sd(),
            old.draws(),
            old.dataThrough(),
            effectiveFrom));
  }

  private void send(ParameterSet set) {
    cluster.publish(inputs.symbol(), set);
    inputs.note(
        "published " + set.model() + " version " + set.version() + " for " + inputs.symbol());
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
