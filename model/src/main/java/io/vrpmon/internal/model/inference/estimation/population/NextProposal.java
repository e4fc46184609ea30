package io.vrpmon.internal.model.inference.estimation.population;

import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.sampling.QuadraticFit;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.Collections;
import java.util.List;

/**
 * Chooses what the chains propose from next. A mixture fitted to their states follows any shape. A
 * quadratic fitted to all the points tried learns much sooner, if the posterior is nearly normal.
 */
final class NextProposal {
  /** One point in this many is kept out of the quadratic's fit, to judge both by. */
  private static final int JUDGED_ONE_IN = 6;

  private static final int MIN_POINTS = 120;

  /** The quadratic is taken only if its log weights vary by less than this share of the other's. */
  private static final double CLEARLY_BETTER = 0.9;

  private NextProposal() {}

  static StudentMixture of(
      Posterior posterior, ParallelChains kept, SamplerStart start, StudentMixture present) {
    StudentMixture mixture = kept.fitMixture(start.mixture(), posterior.random);
    // Points below all that the chains have visited say little of the shape that matters.
    double floor = Collections.min(kept.points(), ParameterPoint.BY_POSTERIOR).logPosterior();
    List<ParameterPoint> tried =
        posterior.recent().stream()
            .filter(point -> point.isPossible() && point.logPosterior() >= floor)
            .toList();
    if (tried.size() < MIN_POINTS || !Double.isFinite(start.noise())) {
      return mixture;
    }
    int fitted = tried.size() - tried.size() / JUDGED_ONE_IN;
    StudentMixture quadratic =
        QuadraticFit.of(
            tried.stream().limit(fitted).map(ParameterPoint::position).toList(),
            tried.stream().limit(fitted).mapToDouble(ParameterPoint::logPosterior).toArray(),
            start.noise(),
            present);
    List<ParameterPoint> judges = tried.subList(fitted, tried.size());
    return spread(judges, quadratic) < CLEARLY_BETTER * spread(judges, mixture)
        ? quadratic
        : mixture;
  }

  private static double spread(List<ParameterPoint> points, StudentMixture proposal) {
    return Vectors.sd(points.stream().mapToDouble(point -> point.logWeight(proposal)).toArray());
  }
}
