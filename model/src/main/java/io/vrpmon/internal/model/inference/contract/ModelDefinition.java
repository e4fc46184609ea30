package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.DefaultFit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A model before its parameters are chosen.
 *
 * @param name in lower case
 * @param family shared by the models whose likelihoods are densities of the same data
 * @param needs the inputs must hold at least one channel of each of these sets
 * @param filters the filters it offers, each with its default settings; the first is the default
 * @param estimator the quickest sound way to fit it
 * @param builder throws {@code InvalidInputException} for values that are impossible together
 */
public record ModelDefinition(
    String name,
    String family,
    List<ParameterSpec> parameters,
    List<Set<Channel>> needs,
    List<FilterSettings> filters,
    EstimationMethod estimator,
    DefaultFit defaultFit,
    Function<Parameters, Model> builder,
    FormerModel former) {

  /** A model that has had one form. */
  public ModelDefinition(
      String name,
      String family,
      List<ParameterSpec> parameters,
      List<Set<Channel>> needs,
      List<FilterSettings> filters,
      EstimationMethod estimator,
      DefaultFit defaultFit,
      Function<Parameters, Model> builder) {
    this(
        name, family, parameters, needs, filters, estimator, defaultFit, builder, FormerModel.NONE);
  }

  public Parameters defaults() {
    return Parameters.defaults(parameters);
  }

  public ParameterSet defaultSet() {
    return new ParameterSet(
        name,
        ParameterSet.DEFAULT_VERSION,
        defaults().asMap(),
        defaultFit.sd(),
        defaultFit.draws(),
        defaultFit.dataThrough(),
        null);
  }

  public Model build(Parameters values) {
    return builder.apply(values);
  }

  public FilterSettings defaultFilter() {
    return filters.get(0);
  }

  /** The default settings of the named filter. */
  public FilterSettings filter(String kind) {
    return filters.stream()
        .filter(settings -> settings.kind().equalsIgnoreCase(kind))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    name
                        + " has no filter '"
                        + kind
                        + "'; it has "
                        + filters.stream()
                            .map(FilterSettings::kind)
                            .collect(Collectors.joining(", "))));
  }

  /** Refuses inputs that lack something the model needs. */
  public void requireInputs(Set<Channel> available) {
    lackIn(available)
        .ifPresent(
            lack -> {
              throw new InvalidInputException(lack);
            });
  }

  /** Says what the model needs and the inputs lack, if anything. */
  public Optional<String> lackIn(Set<Channel> available) {
    return needs.stream()
        .filter(choice -> Collections.disjoint(choice, available))
        .findFirst()
        .map(
            choice ->
                choice.stream()
                    .sorted()
                    .map(ModelDefinition::describe)
                    .collect(
                        Collectors.joining(" or ", name + " needs ", ", which the inputs lack")));
  }

  private static String describe(Channel channel) {
    return switch (channel) {
      case RETURN -> "returns (closes or ticks)";
      case REALIZED -> "realized variance (rv or ticks)";
      case BIPOWER -> "bipower variation (bv or ticks)";
      case IMPLIED -> "implied variance (an index, swap rates or option quotes)";
      case CUMULANTS -> "implied cumulants (option quotes, or skew with 30-day implied variance)";
      case OPTIONS -> "option quotes";
    };
  }
}
