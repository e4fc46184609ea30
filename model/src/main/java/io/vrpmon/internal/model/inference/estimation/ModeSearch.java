package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.LocalShape.Axis;
import io.vrpmon.internal.model.inference.estimation.LocalShape.Centre;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Climbs to the posterior's mode by Newton steps on its {@link LocalShape}. */
final class ModeSearch {
  private static final int MAX_STEPS = 80;
  private static final int PATIENCE = 3;
  private static final int CENTRE_REPEATS = 4;
  private static final int PRIOR_STARTS = 200;
  private static final double[] STEP_LENGTHS = {0.1, 0.4, 1, 2, 4, 10};
  private static final int CORRECTIONS = 2;

  private final Posterior posterior;

  ModeSearch(Posterior posterior) {
    this.posterior = posterior;
  }

  /**
   * Where a search ended.
   *
   * @param spread the inverse of the curvature there
   * @param isSettled whether it stopped for lack of gain, not of steps or likelihoods
   * @param distance the last Newton step in standard deviations, as a root mean square
   */
  record PosteriorMode(
      double[] position, double height, Covariance spread, boolean isSettled, double distance) {}

  PosteriorMode from(double[] start) {
    return from(start, Covariance.ofSds(Vectors.times(0.01, posterior.space.strides())));
  }

  PosteriorMode from(double[] start, Covariance guess) {
    List<double[]> directions = guess.factorColumns();
    double distance = Double.POSITIVE_INFINITY;
    int idle = 0;
    Centre centre = possibleStart(start);
    double record = centre.height();
    for (int step = 0; step < MAX_STEPS && idle < PATIENCE && !posterior.isOutOfBudget(); step++) {
      long seed = posterior.random.bits();
      LocalShape shape = LocalShape.at(posterior, centre, directions, seed);
      directions = shape.directions();
      distance = Math.sqrt(shape.newtonStep().slope() / start.length);
      Centre next = centre(climb(centre.position(), shape, seed));
      centre = next.height() >= centre.height() - centre.noise() ? next : centre;
      idle++;
      if (centre.height() > record + Math.max(0.5, centre.noise() / 2)) {
        record = centre.height();
        idle = 0;
      }
    }
    double[][] covariance = new double[start.length][start.length];
    directions.forEach(direction -> Covariance.addOuter(covariance, 1, direction));
    return new PosteriorMode(
        centre.position(), centre.height(), new Covariance(covariance), idle == PATIENCE, distance);
  }

  /**
   * The best of several lengths of the Newton step. A straight step leaves a curved ridge, which
   * shows as span scores that miss their linear forecast; taking off the move that explains the
   * miss leads back onto it (the geodesic acceleration of Transtrum and Sethna, 2012).
   */
  private double[] climb(double[] position, LocalShape shape, long seed) {
    Axis step = shape.newtonStep();
    double longest = 2 * posterior.space.longestMultiple(step.direction());
    double[] lengths =
        Arrays.stream(STEP_LENGTHS)
            .map(length -> length * Math.min(1, longest / 4))
            .map(length -> Math.min(length, longest))
            .toArray();
    List<double[]> candidates =
        new ArrayList<>(
            Arrays.stream(lengths)
                .mapToObj(length -> Vectors.plus(position, length, step.direction()))
                .toList());
    double[] base = posterior.spanScores(List.of(position), seed).get(0);
    List<ParameterPoint> tried = new ArrayList<>(List.of(shape.bestProbe()));
    for (int round = 0; round <= CORRECTIONS; round++) {
      List<double[]> scores = posterior.spanScores(candidates, seed);
      for (int i = 0; i < lengths.length; i++) {
        tried.add(posterior.point(candidates.get(i), scores.get(i)));
        double[] miss =
            Vectors.plus(Vectors.plus(scores.get(i), -1, base), -lengths[i], step.spanSlopes());
        candidates.set(i, Vectors.plus(candidates.get(i), -1, shape.explain(miss)));
      }
    }
    return Collections.max(tried, ParameterPoint.BY_HEIGHT).position();
  }

  private Centre possibleStart(double[] start) {
    Centre centre = centre(start);
    if (!Double.isFinite(centre.height())) {
      centre =
          centre(
              Collections.max(
                      posterior.sample(posterior.space, PRIOR_STARTS), ParameterPoint.BY_HEIGHT)
                  .position());
    }
    if (!Double.isFinite(centre.height())) {
      throw new InvalidInputException(
          "the data are impossible at the starting values and at "
              + PRIOR_STARTS
              + " draws from the prior; check the priors and the inputs' units");
    }
    return centre;
  }

  private Centre centre(double[] position) {
    double[] heights =
        posterior.evaluate(Collections.nCopies(CENTRE_REPEATS, position)).stream()
            .mapToDouble(ParameterPoint::logPosterior)
            .toArray();
    return new Centre(position, Vectors.mean(heights), Vectors.sd(heights));
  }
}
