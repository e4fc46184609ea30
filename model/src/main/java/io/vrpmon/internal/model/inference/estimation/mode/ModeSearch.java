package io.vrpmon.internal.model.inference.estimation.mode;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.estimation.mode.LocalShape.Axis;
import io.vrpmon.internal.model.inference.estimation.mode.LocalShape.Iterate;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Climbs to the posterior's mode by Newton steps on its {@link LocalShape}. */
public final class ModeSearch {
  private static final int MAX_STEPS = 80;

  /** The search ends after this many steps in a row that gain nothing beyond the noise. */
  private static final int PATIENCE = 3;

  private static final int SEEDS_PER_ITERATE = 4;

  /** If the starting values are impossible, the best of this many draws from the prior is used. */
  private static final int PRIOR_STARTS = 200;

  private static final double[] STEP_LENGTHS = {0.1, 0.4, 1, 2, 4, 10};
  private static final int CORRECTIONS = 2;

  private final Posterior posterior;

  public ModeSearch(Posterior posterior) {
    this.posterior = posterior;
  }

  /**
   * Where a search ended.
   *
   * @param spread the inverse of the curvature there
   * @param isSettled whether it stopped because it gained no more, and not because it ran out of
   *     steps or likelihoods
   * @param distance the last Newton step in standard deviations, as a root mean square
   */
  public record PosteriorMode(
      double[] position,
      double logPosterior,
      Covariance spread,
      boolean isSettled,
      double distance) {}

  public PosteriorMode from(double[] start) {
    return from(start, Covariance.ofSds(Vectors.times(0.01, posterior.space.maxSteps())));
  }

  public PosteriorMode from(double[] start, Covariance guess) {
    return climb(start, guess, PATIENCE);
  }

  /** From an earlier fit's centre and spread, the first step that gains nothing is the last. */
  public PosteriorMode near(double[] start, Covariance guess) {
    return climb(start, guess, 1);
  }

  private PosteriorMode climb(double[] start, Covariance guess, int patience) {
    List<double[]> directions = guess.factorColumns();
    double distance = Double.POSITIVE_INFINITY;
    int stepsWithoutGain = 0;
    Iterate current = possibleStart(start);
    double best = current.logPosterior();
    for (int step = 0;
        step < MAX_STEPS && stepsWithoutGain < patience && !posterior.isOutOfBudget();
        step++) {
      long seed = posterior.random.bits();
      LocalShape shape = LocalShape.at(posterior, current, directions, seed);
      directions = shape.directions();
      distance = Math.sqrt(shape.newtonStep().slope() / start.length);
      Iterate next = iterateAt(lineSearch(current.position(), shape, seed));
      current = next.logPosterior() >= current.logPosterior() - current.noise() ? next : current;
      stepsWithoutGain++;
      if (current.logPosterior() > best + Math.max(0.5, current.noise() / 2)) {
        best = current.logPosterior();
        stepsWithoutGain = 0;
      }
    }
    double[][] covariance = new double[start.length][start.length];
    directions.forEach(direction -> Covariance.addOuter(covariance, 1, direction));
    return new PosteriorMode(
        current.position(),
        current.logPosterior(),
        new Covariance(covariance),
        stepsWithoutGain == patience,
        distance);
  }

  /**
   * The best of several lengths of the Newton step. A straight step leaves a curved ridge of the
   * posterior, which shows as span scores that depart from their linear forecast. Subtracting the
   * move that explains the departure leads back onto the ridge (the geodesic acceleration of
   * Transtrum and Sethna, 2012).
   */
  private double[] lineSearch(double[] position, LocalShape shape, long seed) {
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
        double[] residuals =
            Vectors.plus(Vectors.plus(scores.get(i), -1, base), -lengths[i], step.spanSlopes());
        candidates.set(i, Vectors.plus(candidates.get(i), -1, shape.moveExplaining(residuals)));
      }
    }
    return Collections.max(tried, ParameterPoint.BY_POSTERIOR).position();
  }

  private Iterate possibleStart(double[] start) {
    Iterate current = iterateAt(start);
    if (!Double.isFinite(current.logPosterior())) {
      current =
          iterateAt(
              Collections.max(
                      posterior.sample(posterior.space, PRIOR_STARTS), ParameterPoint.BY_POSTERIOR)
                  .position());
    }
    if (!Double.isFinite(current.logPosterior())) {
      throw new InvalidInputException(
          "the data are impossible at the starting values and at "
              + PRIOR_STARTS
              + " draws from the prior; check the priors and the inputs' units");
    }
    return current;
  }

  private Iterate iterateAt(double[] position) {
    double[] logPosteriors =
        posterior.evaluate(Collections.nCopies(SEEDS_PER_ITERATE, position)).stream()
            .mapToDouble(ParameterPoint::logPosterior)
            .toArray();
    return new Iterate(position, Vectors.mean(logPosteriors), Vectors.sd(logPosteriors));
  }
}
