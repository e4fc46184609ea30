package io.vrpmon.internal.model.inference.families.plugin;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.filters.BootstrapModel;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.spi.Family;
import io.vrpmon.spi.Parameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;

/**
 * The families in users' jars. One that cannot be used is left out with its reason, so that it
 * stops no other model.
 *
 * @param faults why each of the others was left out
 */
public record Plugins(List<ModelDefinition> definitions, List<String> faults) {
  /** Enough for a few factors, and quick enough to calibrate with. */
  private static final int PARTICLES = 2000;

  /** A class path that cannot be read may fail again at every try. */
  private static final int MAX_FAULTS = 100;

  /** Loads every {@link Family} that the loader can see, in order of name. */
  public static Plugins load(ClassLoader loader, Set<String> takenNames) {
    Map<String, ModelDefinition> definitions = new TreeMap<>();
    List<String> faults = new ArrayList<>();
    Iterator<Family> families = ServiceLoader.load(Family.class, loader).iterator();
    while (faults.size() < MAX_FAULTS) {
      String source = "a family";
      try {
        if (!families.hasNext()) {
          break;
        }
        Family family = families.next();
        source = family.getClass().getName();
        ModelDefinition definition = define(family);
        if (takenNames.contains(definition.name())
            || definitions.putIfAbsent(definition.name(), definition) != null) {
          throw new InvalidInputException("the name '" + definition.name() + "' is taken");
        }
      } catch (ServiceConfigurationError | LinkageError | RuntimeException problem) {
        faults.add(source + " cannot be used: " + describe(problem));
      }
    }
    return new Plugins(List.copyOf(definitions.values()), List.copyOf(faults));
  }

  private static String describe(Throwable problem) {
    if (problem instanceof InvalidInputException) {
      return String.valueOf(problem.getMessage());
    }
    return problem.getCause() == null ? problem.toString() : problem + ": " + problem.getCause();
  }

  /** Also builds the model once, so that a family whose defaults fail is known at the start. */
  static ModelDefinition define(Family family) {
    String name = family.name();
    if (!name.matches("[a-z][a-z0-9-]*")) {
      throw new InvalidInputException(
          "a model's name takes lower-case letters, digits and hyphens, not '" + name + "'");
    }
    List<ParameterSpec> specs = family.parameters().stream().map(Plugins::spec).toList();
    if (specs.stream().map(ParameterSpec::name).distinct().count() < specs.size()) {
      throw new InvalidInputException("two parameters of " + name + " share a name");
    }
    ModelDefinition definition =
        new ModelDefinition(
            name,
            family.getClass().getName(),
            specs,
            List.of(Set.of(Channel.RETURN)),
            List.of(BootstrapModel.FILTER.withParticles(PARTICLES)),
            EstimationMethod.PMCMC,
            DefaultFit.UNKNOWN,
            values -> build(family, values));
    definition.build(definition.defaults()).typicalState();
    return definition;
  }

  private static ParameterSpec spec(Parameter given) {
    return ParameterSpec.setting(given.name(), given.defaultValue(), given.lower(), given.upper())
        .withPrior(
            given.priorSd() > 0 ? Prior.normal(given.defaultValue(), given.priorSd()) : null);
  }

  private static Model build(Family family, Parameters values) {
    try {
      return new PluginModel(family.model(Collections.unmodifiableMap(values.asMap())));
    } catch (IllegalArgumentException impossible) {
      throw new InvalidInputException(
          Objects.requireNonNullElse(impossible.getMessage(), "the parameters are impossible"),
          impossible);
    }
  }
}
