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
 */
public record DefaultFit(
    @Nullable LocalDate dataThrough,
    Map<String, Double> sd,
    List<Map<String, Double>> draws,
    Origin origin) {
  /** Whose fit it was. */
  public enum Origin {
    OWN,
    /** A fit of many markets, with priors that say how far one strays. */
    POOL,
    /** The estimates that the model's paper prints. */
    PAPER
  }

  public static final DefaultFit UNKNOWN = new DefaultFit(null, Map.of(), List.of());

  public DefaultFit(
      @Nullable LocalDate dataThrough, Map<String, Double> sd, List<Map<String, Double>> draws) {
    this(dataThrough, sd, draws, Origin.OWN);
  }

  public DefaultFit pooled() {
    return new DefaultFit(dataThrough, sd, draws, Origin.POOL);
  }

  public DefaultFit published() {
    return new DefaultFit(dataThrough, sd, draws, Origin.PAPER);
  }

  public boolean isPooled() {
    return origin == Origin.POOL;
  }

  public boolean isPublished() {
    return origin == Origin.PAPER;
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
