package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a released form of a model knew and the present form does not. It keeps stored parameter
 * sets and scripts working.
 *
 * @param retiredParameters names that the model no longer has
 * @param lastingParameters those of a whole former fit that mean the same with any other values
 * @param retiredStates state entries that the model no longer has
 */
public record FormerModel(
    Set<String> retiredParameters, Set<String> lastingParameters, Set<String> retiredStates) {
  /** For a model that has had one form. */
  public static final FormerModel NONE = new FormerModel(Set.of(), Set.of(), Set.of());

  /** The set less the values that no longer apply. What it then lacks comes from the defaults. */
  public ParameterSet current(ParameterSet set) {
    if (retiredIn(set).isEmpty()) {
      return set;
    }
    boolean isWhole = isWholeFit(set);
    return new ParameterSet(
        set.model(),
        set.version(),
        applying(set.parameters(), isWhole),
        Map.of(),
        isWhole ? List.of() : set.draws().stream().map(draw -> applying(draw, false)).toList(),
        set.dataThrough(),
        set.effectiveFrom());
  }

  /** Tells the user what {@link #current} leaves out, if anything. */
  public Optional<String> note(ParameterSet set) {
    if (retiredIn(set).isEmpty()) {
      return Optional.empty();
    }
    String start = "the parameters " + set.version() + " are for an earlier form of " + set.model();
    if (!isWholeFit(set)) {
      return Optional.of(start + "; these have no effect: " + String.join(", ", retiredIn(set)));
    }
    return Optional.of(
        start
            + " and no longer describe it well. Only "
            + String.join(", ", current(set).parameters().keySet())
            + " are used, and the rest are the defaults; run calibrate for a new fit");
  }

  private List<String> retiredIn(ParameterSet set) {
    return Stream.concat(Stream.of(set.parameters()), set.draws().stream().limit(1))
        .flatMap(values -> values.keySet().stream())
        .filter(retiredParameters::contains)
        .distinct()
        .sorted()
        .toList();
  }

  /** A fit's values suit each other, so half of them cannot be mixed with new defaults. */
  private boolean isWholeFit(ParameterSet set) {
    return !set.sd().isEmpty() || 2 * retiredIn(set).size() > retiredParameters.size();
  }

  private Map<String, Double> applying(Map<String, Double> values, boolean isWhole) {
    Map<String, Double> kept = new HashMap<>(values);
    kept.keySet()
        .removeIf(
            name -> isWhole ? !lastingParameters.contains(name) : retiredParameters.contains(name));
    return kept;
  }
}
