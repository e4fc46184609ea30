package io.vrpmon;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.NamedSets;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Where a {@link Model} comes from: the catalogue, or a parameter file. */
public final class Models {
  private Models() {}

  /** Every model's name, with those of any family on the class path. The default model is first. */
  public static List<String> names() {
    return ModelCatalog.all().stream().map(ModelDefinition::name).toList();
  }

  /**
   * A model with its default filter, and its default parameters or a named set.
   *
   * @param name one of {@link #names}, in any letter case. A paper's model may add
   *     {@code @published} or {@code @recent}
   */
  public static Model named(String name) {
    return of(FittedRun.of(NamedSets.run(name)));
  }

  /**
   * The model of a parameter file, with its default filter.
   *
   * @param file as {@link Fit#write} or the command {@code calibrate} wrote it, or written by hand
   * @throws IllegalArgumentException also if the file is of a fit that failed its diagnostics
   */
  public static Model read(Path file) {
    return read(
        file,
        doubt -> {
          throw new InvalidInputException(doubt);
        });
  }

  /**
   * The same, and also for a fit that failed its diagnostics.
   *
   * @param file the parameter file
   * @param warnings is told if the fit failed
   */
  public static Model read(Path file, Consumer<String> warnings) {
    return of(ParameterFile.readFitted(file, warnings));
  }

  private static Model of(FittedRun fitted) {
    return new Model(new ModelChoice(fitted, MonitorSettings.DEFAULT_SEED, false, false));
  }
}
