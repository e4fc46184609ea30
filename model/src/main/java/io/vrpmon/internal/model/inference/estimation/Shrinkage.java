package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.inference.sampling.Coordinate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** The priors of a pooled fit, and those that then draw each single market toward the pool. */
public final class Shrinkage {
  /** How much wider than one market's spread the pool's prior is, so that the data place it. */
  private static final double POOL_WIDENING = 10;

  /** Where a model does not say how far markets stray, the pool is worth this many sessions. */
  private static final double PRIOR_SESSIONS = 500;

  private Shrinkage() {}

  /** The model's parameters with the priors for a pool. */
  public static List<ParameterSpec> forPool(ModelDefinition model) {
    return model.parameters().stream()
        .map(
            spec ->
                statesSpread(model, spec)
                    ? spec.withPrior(Objects.requireNonNull(spec.prior()).widened(POOL_WIDENING))
                    : spec)
        .toList();
  }

  /** For each parameter that the pool estimated, a single market's prior, centred on the pool. */
  public static Map<String, Prior> towardPool(Fit pool) {
    Estimator.Task task = pool.task();
    double inflation = Math.sqrt(Math.max(1, task.history().size() / PRIOR_SESSIONS));
    Map<String, Prior> priors = new TreeMap<>();
    for (int i = 0; i < task.free().size(); i++) {
      Fit.Estimate found = pool.estimates().get(i);
      ParameterSpec own =
          task.model().parameters().stream()
              .filter(spec -> spec.name().equals(found.name()))
              .findFirst()
              .orElseThrow();
      Optional<Prior> prior =
          statesSpread(task.model(), own)
              ? Objects.requireNonNull(own.prior()).centredOn(found.mean())
              : around(task.free().get(i), found.mean(), inflation * found.sd());
      // A parameter file holds a prior as text, and a later fit from it must use the same one.
      prior.ifPresent(one -> priors.put(found.name(), Prior.parse(one.toString())));
    }
    return priors;
  }

  private static boolean statesSpread(ModelDefinition model, ParameterSpec spec) {
    return model.defaultFit().isPooled() && spec.prior() != null && spec.prior().hasLocation();
  }

  /** Normal on the scale that frees the parameter's bounds, and no wider than its own prior. */
  private static Optional<Prior> around(ParameterSpec spec, double centre, double sd) {
    Prior own = Objects.requireNonNull(spec.prior());
    double lower = Math.max(spec.lower(), own.lower());
    double upper = Math.min(spec.upper(), own.upper());
    Coordinate scale = Coordinate.of(spec);
    double low = scale.quantile(0.16);
    double high = scale.quantile(0.84);
    Prior shape;
    if (Double.isFinite(lower) && Double.isFinite(upper)) {
      double spread = sd * (upper - lower) / ((centre - lower) * (upper - centre));
      shape = Prior.logitNormal(0, Math.min(spread, (high - low) / 2), lower, upper);
    } else if (lower == 0) {
      shape = Prior.logNormal(1, Math.min(sd / centre, (high - low) / 2));
    } else {
      shape = Prior.normal(0, Math.min(sd, Math.abs(scale.value(high) - scale.value(low)) / 2));
    }
    return shape.second() > 0 ? shape.centredOn(centre) : Optional.empty();
  }
}
