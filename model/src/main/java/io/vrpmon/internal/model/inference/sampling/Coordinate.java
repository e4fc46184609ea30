package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.inference.parameters.Prior.Shape;
import java.util.Arrays;
import java.util.Objects;

/**
 * One parameter mapped to the whole real line, so that samplers meet no bounds: by a logarithm if
 * it has one bound, by a logit if it has two. A value on that scale is called a position, or u. The
 * parameter's prior is truncated to its range and normalised on that scale by quadrature.
 */
public final class Coordinate {
  /** Beyond this a logarithm or logit no longer tells a value from its bound. */
  private static final double BOUNDED_LIMIT = 30;

  private static final double UNBOUNDED_LIMIT = 1e9;

  /**
   * The table of the prior's distribution ends where the log density is this far below its peak.
   */
  private static final double NEGLIGIBLE = 30;

  private static final double MIN_MASS_IN_RANGE = 1e-6;
  private static final int CELLS = 4096;

  private final Prior prior;
  private final double lower;
  private final double upper;
  private final double limit;
  private final double tableStart;
  private final double cellWidth;
  private final double[] cumulative = new double[CELLS + 1];
  private final double logMass;

  private Coordinate(Prior prior, double lower, double upper) {
    this.prior = prior;
    this.lower = lower;
    this.upper = upper;
    limit = Double.isFinite(lower) || Double.isFinite(upper) ? BOUNDED_LIMIT : UNBOUNDED_LIMIT;
    double mode = mode();
    double peak = logKernel(mode);
    tableStart = crossing(mode, -limit, peak - NEGLIGIBLE);
    cellWidth = (crossing(mode, limit, peak - NEGLIGIBLE) - tableStart) / CELLS;
    for (int i = 0; i < CELLS; i++) {
      double middle = tableStart + (i + 0.5) * cellWidth;
      cumulative[i + 1] = cumulative[i] + PortableMath.exp(logKernel(middle) - peak);
    }
    logMass = peak + PortableMath.log(cumulative[CELLS] * cellWidth);
  }

  /** Refuses a prior that is no distribution, or has next to no mass in the parameter's range. */
  public static Coordinate of(ParameterSpec spec) {
    Prior prior = Objects.requireNonNull(spec.prior(), "only parameters with priors are estimated");

    boolean valid =
        prior.shape() == Shape.UNIFORM
            || (prior.second() > 0 && (prior.hasLocation() || prior.first() > 0));
    if (!valid
        || !Double.isFinite(prior.first() + prior.second())
        || !(prior.lower() < prior.upper())) {
      throw new InvalidInputException(
          "the prior of "
              + spec.name()
              + " is impossible: spreads, shapes, scales and medians must be positive and finite, and a lower bound under the upper");
    }
    double lower = Math.max(spec.lower(), prior.lower());
    double upper = Math.min(spec.upper(), prior.upper());
    if (lower < upper) {
      Coordinate truncated = new Coordinate(prior, lower, upper);
      Coordinate whole = new Coordinate(prior, prior.lower(), prior.upper());
      if (PortableMath.exp(truncated.logMass - whole.logMass) > MIN_MASS_IN_RANGE) {
        return truncated;
      }
    }
    throw new InvalidInputException(
        "the prior of %s is impossible: it has no weight in the parameter's range, %s to %s"
            .formatted(spec.name(), spec.lower(), spec.upper()));
  }

  public boolean isUnbounded() {
    return limit == UNBOUNDED_LIMIT;
  }

  /** The parameter's value at position {@code u}. */
  public double value(double u) {
    if (Double.isFinite(lower) && Double.isFinite(upper)) {
      return Math.min(upper, lower + (upper - lower) / (1 + PortableMath.exp(-u)));
    }
    if (Double.isFinite(lower)) {
      return lower + PortableMath.exp(u);
    }
    return Double.isFinite(upper) ? upper - PortableMath.exp(u) : u;
  }

  /** The inverse of {@link #value}; a value on or past a bound gives the prior's median. */
  public double position(double value) {
    if (!(value > lower && value < upper)) {
      return quantile(0.5);
    }
    if (Double.isFinite(lower) && Double.isFinite(upper)) {
      return PortableMath.log((value - lower) / (upper - value));
    }
    return limit == UNBOUNDED_LIMIT
        ? value
        : PortableMath.log(Math.min(value - lower, upper - value));
  }

  /** The prior's log density at position {@code u}, with the Jacobian of the mapping. */
  public double logPrior(double u) {
    return logKernel(u) - logMass;
  }

  /** The position below which the prior has probability {@code p}. */
  public double quantile(double p) {
    double mass = p * cumulative[CELLS];
    int found = Arrays.binarySearch(cumulative, mass);
    int cell = Math.min(CELLS - 1, found < 0 ? -found - 2 : found);
    double within = (mass - cumulative[cell]) / (cumulative[cell + 1] - cumulative[cell]);
    return tableStart + (cell + within) * cellWidth;
  }

  /**
   * The longest step that a search should take: the prior's standard deviation, but for a bounded
   * parameter at most 1, which is a factor of about e in its value.
   */
  public double maxStep() {
    double spread = (quantile(0.84) - quantile(0.16)) / 2;
    return limit == BOUNDED_LIMIT ? Math.min(1, spread) : spread;
  }

  /** The log prior's curvature, with a floor, since it can be flat or convex far from its mode. */
  public double curvature(double u) {
    double h = 0.01 * maxStep();
    double curvature = (2 * logKernel(u) - logKernel(u + h) - logKernel(u - h)) / (h * h);
    double floor = 0.5 / (maxStep() * maxStep());
    return Double.isFinite(curvature) ? Math.max(floor, curvature) : floor;
  }

  private double logKernel(double u) {
    double logJacobian = limit == UNBOUNDED_LIMIT ? 0 : u;
    if (Double.isFinite(lower) && Double.isFinite(upper)) {
      logJacobian += PortableMath.log(upper - lower) - 2 * PortableMath.logSumExp(0, u);
    }
    double density = prior.logKernel(value(u)) + logJacobian;
    return Math.abs(u) <= limit && Double.isFinite(density) ? density : Double.NEGATIVE_INFINITY;
  }

  /** Finds the prior's mode by ternary search, since every prior has one peak on this scale. */
  private double mode() {
    double low = -limit;
    double high = limit;
    for (int i = 0; i < 130; i++) {
      double third = (high - low) / 3;
      if (logKernel(low + third) < logKernel(high - third)) {
        low += third;
      } else {
        high -= third;
      }
    }
    return low;
  }

  /**
   * Finds by bisection where the log density falls to {@code level}, between the mode and one end.
   */
  private double crossing(double mode, double end, double level) {
    double inside = mode;
    double outside = end;
    for (int i = 0; i < 80; i++) {
      double middle = (inside + outside) / 2;
      if (logKernel(middle) > level) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return outside;
  }
}
