package io.vrpmon.internal.model.inference.families;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** Every model, by name. */
public final class ModelCatalog {
  private static final List<ModelDefinition> ALL =
      ServiceLoader.load(ModelFamily.class, ModelCatalog.class.getClassLoader()).stream()
          .flatMap(family -> family.get().definitions().stream())
          .toList();

  public static final String DEFAULT = ALL.get(0).name();

  private ModelCatalog() {}

  public static List<ModelDefinition> all() {
    return ALL;
  }

  /** In any letter case. */
  public static ModelDefinition named(String name) {
    return ALL.stream()
        .filter(model -> model.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "unknown model '"
                        + name
                        + "'; choose from "
                        + ALL.stream()
                            .map(ModelDefinition::name)
                            .collect(Collectors.joining(", "))));
  }
}
