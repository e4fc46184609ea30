package io.vrpmon.internal.model.inference.families;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.amengual.AmengualFamily;
import io.vrpmon.internal.model.inference.families.chenpoon.ChenPoonFamily;
import io.vrpmon.internal.model.inference.families.desk.DeskFamily;
import io.vrpmon.internal.model.inference.families.dufays.DufaysFamily;
import io.vrpmon.internal.model.inference.families.fulopli.FulopLiFamily;
import io.vrpmon.internal.model.inference.families.martin.MartinFamily;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every model, by name. */
public final class ModelCatalog {
  public static final String DEFAULT = "desk";

  private static final List<ModelDefinition> ALL =
      Stream.of(
              DeskFamily.definitions(),
              FulopLiFamily.definitions(),
              AmengualFamily.definitions(),
              MartinFamily.definitions(),
              ChenPoonFamily.definitions(),
              DufaysFamily.definitions())
          .flatMap(List::stream)
          .toList();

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
