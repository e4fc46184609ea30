package io.vrpmon.internal.model.inference.estimation;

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

  /** The mode counts as found within this many standard deviations, in root mean square. */
  private static final double TOLERANCE = 1;

  private static final int USUAL_STEPS = 12;
  private static final double MAX_STRETCH = 1.5;

  @Override
  public Result estimate(Task task, Job job) {
    Posterior posterior = new Posterior(task, settings, engine, job);
    ParameterSpace space = posterior.space;
    posterior.expect(DRAWS + USUAL_STEPS * (2.0 * space.dimension() + 20));
    Optional<StudentMixture> earlier = SamplerStart.picture(posterior, settings.earlierDraws());
    ModeSearch search = new ModeSearch(posterior);
    double[] start = space.position(Map.of());
    ModeSearch.PosteriorMode summit =
        earlier
            .map(picture -> search.from(start, picture.spread()))
            .orElseGet(() -> search.from(start));

    double[][] values =
        Stream.concat(Stream.of(summit.position()), draws(posterior, summit))
            .map(space::values)
            .toArray(double[][]::new);
    Map<String, Double> figures = new TreeMap<>();
    figures.put(Fit.CONVERGED, summit.isSettled() && summit.distance() <= TOLERANCE ? 1.0 : 0.0);
    figures.put("mode_distance", summit.distance());
    figures.put("log_likelihood", summit.height() - space.logDensity(summit.position()));
    figures.put(Fit.WARM, earlier.isPresent() ? 1.0 : 0.0);
    return new Result(new double[][][] {values}, posterior.withCost(figures, summit.position()));
  }

  /**
   * Each draw is moved along its ray from the mode to where the posterior has fallen by about as
   * much as the normal density, so that none lands on values that the data rule out.
   */
  private static Stream<double[]> draws(Posterior posterior, ModeSearch.PosteriorMode summit) {
    double[] mode = summit.position();
    List<double[]> whites =
        Stream.generate(() -> Vectors.normals(mode.length, posterior.random)).limit(DRAWS).toList();
    List<ParameterPoint> tried =
        posterior.evaluate(
            whites.stream()
                .map(white -> Vectors.plus(mode, 1, summit.spread().colour(white)))
                .toList());
    return IntStream.range(0, DRAWS)
        .filter(i -> tried.get(i).isPossible())
        .mapToObj(
            i -> {
              double expected = Vectors.dot(whites.get(i), whites.get(i)) / 2;
              double fall = Math.max(0, summit.height() - tried.get(i).logPosterior());
              return Vectors.plus(
                  mode,
                  Math.min(MAX_STRETCH, Math.sqrt(expected / fall)),
                  summit.spread().colour(whites.get(i)));
            })
        .filter(posterior.space::isPossible);
  }
}
