package io.vrpmon.internal.model.market.journal;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A versioned set of parameters for one model, as stored in a file, a topic or the journal. Values
 * left out keep the model's defaults. Maps are held sorted by name, so that a set is the same
 * wherever it came from.
 *
 * @param sd posterior standard deviations
 * @param draws posterior draws of the estimated parameters; may be empty
 * @param dataThrough the last session the fit saw; null if unknown
 * @param effectiveFrom the first session it may be used for; null for the next one
 */
public record ParameterSet(
    String model,
    String version,
    Map<String, Double> parameters,
    Map<String, Double> sd,
    List<Map<String, Double>> draws,
    @Nullable LocalDate dataThrough,
    @Nullable LocalDate effectiveFrom) {

  public static final String DEFAULT_VERSION = "default";

  public ParameterSet {
    parameters = sorted(parameters);
    sd = sorted(sd);
    draws = draws.stream().map(ParameterSet::sorted).toList();
  }

  /** A set of values alone, with no record of a fit. */
  public static ParameterSet of(String model, String version, Map<String, Double> parameters) {
    return new ParameterSet(model, version, parameters, Map.of(), List.of(), null, null);
  }

  private static Map<String, Double> sorted(Map<String, Double> values) {
    return Collections.unmodifiableMap(new TreeMap<>(values));
  }
}
