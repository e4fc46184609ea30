package io.vrpmon.internal.model.inference.estimation.likelihood;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Density;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The posterior density that one run explores, with the likelihood estimated by a filter. It seeds
 * each evaluation, counts them against the budget and reports progress.
 */
public final class Posterior {
  private static final int NOISE_REPEATS = 40;
  private static final int MAX_SPANS = 400;
  private static final int MAX_RECENT = 720;

  /**
   * A chain is cheapest when the log-likelihood has normal noise with about this standard deviation
   * (Pitt et al., 2012). Here it is a ceiling, since crash days give the noise a long right tail,
   * on which chains stick.
   */
  private static final double MAX_NOISE = 0.92;

  private static final int MAX_PILOT_PARTICLES = 1024;
  private static final int MAX_TIMES_DEFAULT_PARTICLES = 4;

  public final ParameterSpace space;
  public final RandomStream random;
  private final Estimator.Task task;
  private final SamplerSettings settings;
  private final Estimator.Job job;
  private final LikelihoodLog log;
  private final List<ParameterPoint> recent = new ArrayList<>();
  private FilterSettings filter;
  private int evaluations;
  private double expectedEvaluations;
  private double share;

  public Posterior(
      Estimator.Task task, SamplerSettings settings, LikelihoodEngine engine, Estimator.Job job) {
    this.task = task;
    this.settings = settings;
    this.job = job;
    space = new ParameterSpace(task);
    random = new RandomStream(RandomStream.derive(task.seed(), "calibration"));
    List<List<Observation>> markets = task.markets();
    log =
        new LikelihoodLog(
            markets.size() > 1 ? new PooledEngine(engine, markets, task.threads()) : engine,
            job.resumed());
    filter = task.filter();
    if (settings.tuneParticles()) {
      filter = filter.withParticles(Math.min(filter.particles(), MAX_PILOT_PARTICLES));
    }
    expectedEvaluations = 4.0 * space.dimension() * settings.effectiveDraws();
  }

  /** Evaluates the positions, each with a seed of its own. */
  public List<ParameterPoint> evaluate(List<double[]> positions) {
    long[] seeds = LongStream.generate(random::bits).limit(positions.size()).toArray();
    List<double[]> scores = spanScores(positions, seeds, 1);
    List<ParameterPoint> points =
        IntStream.range(0, seeds.length)
            .mapToObj(i -> point(positions.get(i), scores.get(i)))
            .toList();
    recent.addAll(points);
    recent.subList(0, Math.max(0, recent.size() - MAX_RECENT)).clear();
    return points;
  }

  /** The latest points evaluated, oldest first. */
  public List<ParameterPoint> recent() {
    return List.copyOf(recent);
  }

  public List<ParameterPoint> sample(Density density, int count) {
    return evaluate(Stream.generate(() -> density.draw(random)).limit(count).toList());
  }

  public ParameterPoint point(double[] position, double[] spanScores) {
    double sum = Vectors.sum(spanScores);
    return new ParameterPoint(
        position,
        space.logDensity(position),
        Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY);
  }

  /**
   * For each position, the log-likelihood of each span of consecutive sessions. All share one seed,
   * so that their differences have little noise.
   */
  public List<double[]> spanScores(List<double[]> positions, long seed) {
    long[] seeds = new long[positions.size()];
    Arrays.fill(seeds, seed);
    return spanScores(positions, seeds, Math.min(MAX_SPANS, task.history().size()));
  }

  private List<double[]> spanScores(List<double[]> positions, long[] seeds, int spans) {
    int[] possible =
        IntStream.range(0, seeds.length).filter(i -> space.isPossible(positions.get(i))).toArray();
    double[] impossible = new double[spans];
    Arrays.fill(impossible, Double.NEGATIVE_INFINITY);
    List<double[]> scores = new ArrayList<>(Collections.nCopies(seeds.length, impossible));
    if (possible.length > 0) {
      List<Parameters> parameters =
          Arrays.stream(possible).mapToObj(i -> space.parameters(positions.get(i))).toList();
      long[] used = Arrays.stream(possible).mapToLong(i -> seeds[i]).toArray();
      List<double[]> found =
          log.logLikelihoods(
              new LikelihoodBatch(task.model(), task.history(), filter, parameters, used, spans));
      for (int k = 0; k < possible.length; k++) {
        scores.set(possible[k], found.get(k));
      }
    }
    // The forecast of the work changes as the run goes on. Advancing by a part of what is left
    // keeps the reported share from going back.
    double left = Math.min(expectedEvaluations, settings.mostLikelihoods()) - evaluations;
    share += (1 - share) * seeds.length / Math.max(left, 0.1 * evaluations + seeds.length);
    evaluations += seeds.length;
    job.advanced(Math.min(0.99, share), log::save);
    return scores;
  }

  /** The standard deviation of the log-likelihood between seeds. */
  public double noise(double[] position) {
    double[] repeats =
        evaluate(Collections.nCopies(NOISE_REPEATS, position)).stream()
            .mapToDouble(ParameterPoint::logLikelihood)
            .toArray();
    return Vectors.sd(repeats);
  }

  /** Adds particles if the settings allow and the noise calls for them; returns the noise then. */
  public double tuneParticles(double[] position) {
    double noise = noise(position);
    int maxParticles =
        Math.min(
            FilterSettings.MAX_PARTICLES, MAX_TIMES_DEFAULT_PARTICLES * task.filter().particles());
    while (settings.tuneParticles() && noise > MAX_NOISE && filter.particles() < maxParticles) {
      filter = filter.withParticles(Math.min(maxParticles, 2 * filter.particles()));
      noise = noise(position);
    }
    return noise;
  }

  /** The best acceptance rate that a log-likelihood so noisy allows (Pitt et al., 2012). */
  public static double acceptanceCeiling(double noise) {
    return Double.isFinite(noise) ? 2 * StandardNormal.cdf(-noise / Math.sqrt(2)) : 0;
  }

  public boolean isOutOfBudget() {
    return evaluations >= settings.mostLikelihoods();
  }

  /** Updates the forecast of the remaining work, for the progress report. */
  public void expect(double moreEvaluations) {
    expectedEvaluations = evaluations + moreEvaluations;
  }

  /** The draws on the parameters' own scale, with the figures that every sampler reports. */
  public Estimator.Result result(ParameterPoint[][] chains, Map<String, Double> figures) {
    double[][][] draws = new double[chains.length][][];
    Arrays.setAll(
        draws,
        c ->
            Arrays.stream(chains[c]).map(p -> space.values(p.position())).toArray(double[][]::new));
    List<ParameterPoint> all = Arrays.stream(chains).flatMap(Arrays::stream).toList();
    double[] centre = Vectors.mean(all.stream().map(ParameterPoint::position).toList());
    Map<String, Double> diagnostics = new TreeMap<>(figures);

    diagnostics.put(
        "mean_log_likelihood",
        Vectors.mean(all.stream().mapToDouble(ParameterPoint::logLikelihood).toArray()));
    return new Estimator.Result(
        draws, withCost(diagnostics, space.isPossible(centre) ? centre : all.get(0).position()));
  }

  /** The figures, with the likelihood's noise at a position and what the run has spent. */
  public Map<String, Double> withCost(Map<String, Double> figures, double[] position) {
    Map<String, Double> all = new TreeMap<>(figures);
    all.put(Fit.NOISE, noise(position));
    all.put("likelihoods", (double) evaluations);
    all.put("particles", (double) filter.particles());
    return all;
  }
}
