package io.vrpmon.internal.model.inference.families;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.plugin.Plugins;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every model, by name: the built-in families, then those in users' jars. */
public final class ModelCatalog {
  /** The name under which a mixture of models is published, which no model may take. */
  public static final String POOL = "pool";

  private static final Logger LOG = LoggerFactory.getLogger(ModelCatalog.class);
  private static final ClassLoader LOADER = ModelCatalog.class.getClassLoader();

  private static final List<ModelDefinition> BUILT_IN =
      ServiceLoader.load(ModelFamily.class, LOADER).stream()
          .flatMap(family -> family.get().definitions().stream())
          .toList();

  private static final Plugins PLUGINS =
      Plugins.load(
          LOADER,
          Stream.concat(Stream.of(POOL), BUILT_IN.stream().map(ModelDefinition::name))
              .collect(Collectors.toSet()));

  private static final List<ModelDefinition> ALL =
      Stream.concat(BUILT_IN.stream(), PLUGINS.definitions().stream()).toList();

  public static final String DEFAULT = BUILT_IN.get(0).name();

  static {
    PLUGINS.faults().forEach(fault -> LOG.warn("{}", fault));
  }

  private ModelCatalog() {}

  public static List<ModelDefinition> all() {
    return ALL;
  }

  /** In any letter case. */
  public static ModelDefinition named(String name) {
    return ALL.stream()
        .filter(model -> model.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(() -> unknown(name));
  }

  private static InvalidInputException unknown(String name) {
    return new InvalidInputException(
        "unknown model '"
            + name
            + "'; choose from "
            + ALL.stream().map(ModelDefinition::name).collect(Collectors.joining(", "))
            + PLUGINS.faults().stream().map(fault -> "; " + fault).collect(Collectors.joining()));
  }
}
