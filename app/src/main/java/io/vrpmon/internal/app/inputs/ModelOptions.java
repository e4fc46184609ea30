package io.vrpmon.internal.app.inputs;

import io.vrpmon.Model;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.files.FileNames;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.NamedSets;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** MODEL on the command line: which models, with which parameters and filters. */
public final class ModelOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--model",
      paramLabel = "NAME[@SET][:FILTER]",
      split = ",",
      completionCandidates = Names.class,
      description =
          "A model: ${COMPLETION-CANDIDATES}. The default is desk. A paper's model takes @published for the paper's parameters, or @recent for a fit to recent years.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--params",
      paramLabel = "FILE",
      description =
          "A model with the parameters in a JSON file. For today, backtest and calibrate, {symbol} in its name stands for each market's.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of all random numbers (default 1).")
  private @Nullable Long seed;

  @Option(
      names = "--filter",
      paramLabel = "KIND",
      description = "Another of the model's filters, such as exact or practical.")
  private @Nullable String filter;

  @Option(
      names = "--particles",
      paramLabel = "N",
      description = "Particles, or the practical filter's draws.")
  private @Nullable Integer particles;

  @Option(
      names = "--jump-nodes",
      paramLabel = "K",
      description = "Points at which a variance jump's size is evaluated.")
  private @Nullable Integer jumpNodes;

  @Option(
      names = "--lag",
      paramLabel = "SESSIONS",
      description = "The practical filter's window (default 21).")
  private @Nullable Integer lag;

  @Option(
      names = "--learn-parameters",
      description = "Let the practical filter update parameters too.")
  private boolean learnParameters;

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ModelCatalog.all().stream().map(ModelDefinition::name).iterator();
    }
  }

  public long seed() {
    return seedOr(MonitorSettings.DEFAULT_SEED);
  }

  public long seedOr(long fallback) {
    return Objects.requireNonNullElse(seed, fallback);
  }

  /** The model as the user named it, if one was named and no file was. */
  public Optional<String> soleName() {
    return names.size() == 1 && files.isEmpty() ? Optional.of(names.get(0)) : Optional.empty();
  }

  /** Whether the user named any model. */
  public boolean isGiven() {
    return !names.isEmpty() || !files.isEmpty();
  }

  /**
   * One run for each name, and for each file whose model is not named. A named model takes its
   * file's parameters.
   */
  public List<ModelRun> runs() {
    return fitted(files).stream().map(FittedRun::run).toList();
  }

  /** The same as the library's models, for one of several markets. */
  public List<Model> of(String symbol) {
    return fittedFor(symbol).stream().map(this::model).toList();
  }

  /** The {@link #runs} for one of several markets. */
  public List<ModelRun> runsOf(String symbol) {
    return fittedFor(symbol).stream().map(FittedRun::run).toList();
  }

  private List<FittedRun> fittedFor(String symbol) {
    return fitted(
        files.stream()
            .map(file -> Path.of(file.toString().replace(FileOptions.SYMBOL, FileNames.of(symbol))))
            .toList());
  }

  private Model model(FittedRun fitted) {
    boolean namesFilter = filter != null || names.stream().anyMatch(name -> name.contains(":"));
    return LibraryAccess.wrap(
        new ModelChoice(fitted, seed(), namesFilter, particles != null), Model.class);
  }

  private List<FittedRun> fitted(List<Path> paths) {
    Map<String, FittedRun> read = new LinkedHashMap<>();
    for (Path file : paths) {
      FittedRun one =
          ParameterFile.readFitted(
              file, doubt -> command.commandLine().getErr().println("warning: " + doubt));
      String model = one.run().definition().name();
      if (read.put(model, one) != null) {
        throw new InvalidInputException(
            file + ": an earlier --params file is for " + model + " too");
      }
    }
    List<FittedRun> runs = new ArrayList<>();
    (isGiven() ? names : List.of(ModelCatalog.DEFAULT)).forEach(name -> runs.add(run(name, read)));
    for (String model : read.keySet()) {
      if (runs.stream().noneMatch(one -> one.run().definition().name().equals(model))) {
        runs.add(run(model, read));
      }
    }
    return runs;
  }

  /** For a command that takes one model. */
  public Model single() {
    List<Model> models = fitted(files).stream().map(this::model).toList();
    if (models.size() > 1) {
      throw new InvalidInputException(
          "this command takes one model, not "
              + models.stream().map(Model::name).collect(Collectors.joining(" and ")));
    }
    return models.get(0);
  }

  private FittedRun run(String label, Map<String, FittedRun> read) {
    String[] parts = label.split(":", 2);
    ModelRun named = NamedSets.run(parts[0]);
    ModelDefinition model = named.definition();
    if (read.containsKey(model.name())) {
      NamedSets.requireNoSet(label);
    }
    String kind = parts.length > 1 ? parts[1] : filter;
    FilterSettings usual = kind == null ? model.defaultFilter() : model.filter(kind);
    FittedRun given = read.getOrDefault(model.name(), FittedRun.of(named));
    return given.withRun(withEffort(given.run().withFilter(usual)));
  }

  /** A configured run, with the filter and the effort that the options ask for. */
  public ModelRun adjusted(ModelRun run) {
    return withEffort(
        filter == null || filter.equalsIgnoreCase(run.filter().kind())
            ? run
            : run.withFilter(run.definition().filter(filter)));
  }

  private ModelRun withEffort(ModelRun run) {
    return run.withFilter(
        run.filter()
            .with(
                new FilterSettings.Overrides(
                    particles, jumpNodes, lag, learnParameters ? true : null)));
  }
}
