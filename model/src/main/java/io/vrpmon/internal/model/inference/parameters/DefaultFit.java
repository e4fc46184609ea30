package io.vrpmon.internal.model.inference.parameters;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the fit that a model's default parameters come from.
 *
 * @param dataThrough the last session that it saw; null if unknown
 * @param sd standard errors by parameter, for those that have one
 * @param draws posterior draws; may be empty
 * @param isPooled whether it was a fit of many markets, and the priors say how far one strays
 */
public record DefaultFit(
    @Nullable LocalDate dataThrough,
    Map<String, Double> sd,
    List<Map<String, Double>> draws,
    boolean isPooled) {
  public static final DefaultFit UNKNOWN = new DefaultFit(null, Map.of(), List.of());

  public DefaultFit(
      @Nullable LocalDate dataThrough, Map<String, Double> sd, List<Map<String, Double>> draws) {
    this(dataThrough, sd, draws, false);
  }

  public DefaultFit pooled() {
    return new DefaultFit(dataThrough, sd, draws, true);
  }

  /** A fit of which some standard errors are known, but no draws. */
  public static DefaultFit through(LocalDate dataThrough, Map<String, Double> sd) {
    return new DefaultFit(dataThrough, sd, List.of());
  }

  /** A fit of which only the point estimates are known. */
  public static DefaultFit through(LocalDate dataThrough) {
    return new DefaultFit(dataThrough, Map.of(), List.of());
  }
}
