package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model as configured: with its filter, and the parameters it uses until the journal brings
 * others.
 */
public record ModelRun(ModelDefinition definition, FilterSettings filter, ParameterSet parameters) {
  public ModelRun {
    definition.filter(filter.kind());
    parameters = definition.former().current(parameters);
    validate(definition, parameters);
  }

  public static ModelRun of(ModelDefinition definition) {
    return new ModelRun(definition, definition.defaultFilter(), definition.defaultSet());
  }

  /**
   * Throws {@link InvalidInputException} unless the set, draws included, suits the model it names.
   */
  public static void validate(ParameterSet set) {
    ModelDefinition definition = ModelCatalog.named(set.model());
    validate(definition, definition.former().current(set));
  }

  private static void validate(ModelDefinition definition, ParameterSet set) {
    Parameters values = definition.defaults().with(set.parameters());
    definition.build(values);
    set.draws().forEach(draw -> definition.build(values.with(draw)));
  }

  /** The name in outputs. */
  public String label() {
    return filter.kind().equals(definition.defaultFilter().kind())
        ? definition.name()
        : definition.name() + ":" + filter.kind();
  }

  /** A practical filter takes closed sessions only, and stays out of the pool. */
  public boolean isSlow() {
    return filter instanceof FilterSettings.FixedLag;
  }

  public Model model() {
    return definition.build(values());
  }

  public Parameters values() {
    return definition.defaults().with(parameters.parameters());
  }

  /** The parameters that a fit would estimate and the set lacks, which the defaults fill in. */
  public List<String> leftOut() {
    return definition.parameters().stream()
        .filter(ParameterSpec::isEstimated)
        .map(ParameterSpec::name)
        .filter(name -> !parameters.parameters().containsKey(name))
        .toList();
  }

  /** The last session known to be behind the values, those that the defaults fill in included. */
  public @Nullable LocalDate dataThrough() {
    LocalDate own = parameters.dataThrough();
    LocalDate filled = leftOut().isEmpty() ? null : definition.defaultFit().dataThrough();
    return own == null || (filled != null && filled.isAfter(own)) ? filled : own;
  }

  /** The model, its filter and all its parameters' values, as JSON has them. */
  public Map<String, Object> tree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("model", label());
    tree.put("filter", filter.kind());
    tree.put("particles", filter.particles());
    tree.put("parameter_version", parameters.version());
    if (parameters.dataThrough() != null) {
      tree.put("parameters_through", parameters.dataThrough().toString());
    }
    tree.put("parameters", values().asMap());
    return tree;
  }

  public ModelRun withParameters(ParameterSet set) {
    return new ModelRun(definition, filter, set);
  }

  public ModelRun withFilter(FilterSettings settings) {
    return new ModelRun(definition, settings, parameters);
  }
}
