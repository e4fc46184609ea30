package io.vrpmon.internal.model.inference.estimation.laplace;

import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.estimation.mode.ModeSearch;
import io.vrpmon.internal.model.inference.estimation.population.SamplerStart;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The posterior mode, with draws from a normal approximation around it: a small fraction of a
 * sampler's cost where parameters are many and the likelihood has little noise. The first draw is
 * the mode.
 */
public record LaplaceApproximation(SamplerSettings settings, LikelihoodEngine engine)
    implements Estimator {
  private static final int DRAWS = 200;

  /**
   * The mode counts as found if the last Newton step is within this many standard deviations, in
   * root mean square.
   */
  private static final double TOLERANCE = 1;

  /** The number of Newton steps that the progress report assumes. */
  private static final int USUAL_STEPS = 12;

  private static final double MAX_STRETCH = 1.5;

  @Override
  public Result estimate(Task task, Job job) {
    Posterior posterior = new Posterior(task, settings, engine, job);
    ParameterSpace space = posterior.space;
    posterior.expect(DRAWS + USUAL_STEPS * (2.0 * space.dimension() + 20));
    Optional<StudentMixture> earlier = SamplerStart.earlierFit(posterior, settings.earlierDraws());
    ModeSearch search = new ModeSearch(posterior);
    double[] start = space.position(Map.of());
    ModeSearch.PosteriorMode found =
        earlier
            .map(mixture -> search.from(start, mixture.spread()))
            .orElseGet(() -> search.from(start));

    double[][] values =
        Stream.concat(Stream.of(found.position()), draws(posterior, found))
            .map(space::values)
            .toArray(double[][]::new);
    Map<String, Double> figures = new TreeMap<>();
    figures.put(Fit.CONVERGED, found.isSettled() && found.distance() <= TOLERANCE ? 1.0 : 0.0);
    figures.put("mode_distance", found.distance());
    figures.put("log_likelihood", found.logPosterior() - space.logDensity(found.position()));
    figures.put(Fit.WARM, earlier.isPresent() ? 1.0 : 0.0);
    return new Result(new double[][][] {values}, posterior.withCost(figures, found.position()));
  }

  /**
   * Each draw is moved along its ray from the mode to where the posterior has fallen by about as
   * much as the normal density, so that none lands on values that the data rule out.
   */
  private static Stream<double[]> draws(Posterior posterior, ModeSearch.PosteriorMode found) {
    double[] mode = found.position();
    List<double[]> normals =
        Stream.generate(() -> Vectors.normals(mode.length, posterior.random)).limit(DRAWS).toList();
    List<ParameterPoint> tried =
        posterior.evaluate(
            normals.stream()
                .map(white -> Vectors.plus(mode, 1, found.spread().correlate(white)))
                .toList());
    return IntStream.range(0, DRAWS)
        .filter(i -> tried.get(i).isPossible())
        .mapToObj(
            i -> {
              double normalFall = Vectors.dot(normals.get(i), normals.get(i)) / 2;
              double actualFall = Math.max(0, found.logPosterior() - tried.get(i).logPosterior());
              return Vectors.plus(
                  mode,
                  Math.min(MAX_STRETCH, Math.sqrt(normalFall / actualFall)),
                  found.spread().correlate(normals.get(i)));
            })
        .filter(posterior.space::isPossible);
  }
}
