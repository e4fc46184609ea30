package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.net.URL;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The parameter sets that come with vrpmon, which users name as MODEL@SET. Each set but the
 * defaults is a parameter file among this package's resources.
 */
public final class NamedSets {
  /** The estimates of the model's paper. */
  private static final String PUBLISHED = "published";

  /** A fit to the latest years that we have. */
  private static final String RECENT = "recent";

  private static final List<String> NAMES =
      List.of(ParameterSet.DEFAULT_VERSION, PUBLISHED, RECENT);

  private NamedSets() {}

  /** The model of MODEL or MODEL@SET, in any letter case, with its default filter. */
  public static ModelRun run(String label) {
    String[] parts = label.split("@", 2);
    ModelDefinition model = ModelCatalog.named(parts[0]);
    if (parts.length == 1) {
      return ModelRun.of(model);
    }
    String name = parts[1].strip().toLowerCase(Locale.ROOT);
    if (!namesOf(model).contains(name)) {
      throw new InvalidInputException(
          "%s has no parameter set '%s'; it has %s"
              .formatted(model.name(), parts[1], String.join(", ", namesOf(model))));
    }
    return ModelRun.of(model).withParameters(set(model, name));
  }

  /** Refuses a label that names a set, for a model that also has a parameter file. */
  public static void requireNoSet(String label) {
    if (label.contains("@")) {
      throw new InvalidInputException(
          label + " names a parameter set, so it cannot take a parameter file too");
    }
  }

  static List<String> namesOf(ModelDefinition model) {
    return NAMES.stream()
        .filter(name -> isDefault(model, name) || resource(model, name) != null)
        .toList();
  }

  /** Whether a set is one of the model's named ones, apart from values that were set by hand. */
  static boolean holds(ModelDefinition model, ParameterSet given) {
    return namesOf(model).stream()
        .map(name -> set(model, name))
        .anyMatch(
            own ->
                given.version().startsWith(own.version())
                    && Objects.equals(given.dataThrough(), own.dataThrough()));
  }

  private static ParameterSet set(ModelDefinition model, String name) {
    return isDefault(model, name)
        ? model.defaultSet()
        : ParameterFile.readResource(Objects.requireNonNull(resource(model, name)));
  }

  private static boolean isDefault(ModelDefinition model, String name) {
    return name.equals(ParameterSet.DEFAULT_VERSION)
        || (name.equals(PUBLISHED) && model.defaultFit().isPublished());
  }

  private static @Nullable URL resource(ModelDefinition model, String name) {
    return NamedSets.class.getResource(name + "/" + model.name() + ".json");
  }
}
