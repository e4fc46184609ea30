package io.vrpmon.internal.model.inference.estimation.exact;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.sampling.ChainStatistics;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Importance sampling from the posterior under an approximate likelihood to the exact posterior. A
 * draw weighs its exact likelihood over its approximate one, and the mean weight is the ratio of
 * the two marginal likelihoods.
 *
 * @param approximate the result to correct
 * @param effectiveDraws how many to aim at by resampling; 0 corrects the marginal likelihood alone
 */
public record ExactCorrection(Result approximate, FilterSettings exact, int effectiveDraws)
    implements Estimator {
  /** The exact log marginal likelihood less the approximate one. */
  public static final String CORRECTION = "exact_correction";

  /**
   * The spread of the log weights. Under about 0.5, the approximate posterior is near the exact.
   */
  public static final String WEIGHT_SD = "exact_log_weight_sd";

  private static final int PROBES = 3;
  private static final int PILOT_DRAWS = 24;
  private static final double TARGET_ERROR = 0.25;
  private static final int MAX_EVIDENCE_DRAWS = 96;
  private static final int MAX_RESAMPLED_DRAWS = 2000;
  private static final int BATCH = 16;
  private static final int CHAINS = 4;

  /** Resampling and the draws' own correlation cost about this factor in effective draws. */
  private static final double RESAMPLING_LOSS = 1.5;

  @Override
  public Result estimate(Task task, Job job) {
    List<double[]> all = Arrays.stream(approximate.draws()).flatMap(Arrays::stream).toList();
    LikelihoodGaps gaps = new LikelihoodGaps(task, exact, ChainStatistics.thin(all, PROBES));
    List<double[]> draws = ChainStatistics.thin(all, PILOT_DRAWS);
    double[] logWeights = gaps.at(draws);
    int needed = drawsNeeded(finiteVariance(logWeights), gaps.particles());
    if (needed > draws.size() && all.size() > draws.size()) {
      draws = ChainStatistics.thin(all, needed);
      logWeights = new double[draws.size()];
      for (int from = 0; from < draws.size(); from += BATCH * task.threads()) {
        int to = Math.min(draws.size(), from + BATCH * task.threads());
        System.arraycopy(gaps.at(draws.subList(from, to)), 0, logWeights, from, to - from);
        job.advanced((double) to / draws.size(), out -> {});
      }
    }
    double[] weights = logWeights.clone();
    double correction =
        Weights.normaliseLogs(weights, weights.length) - PortableMath.log(weights.length);
    Map<String, Double> figures = new TreeMap<>(approximate.diagnostics());
    figures.put(CORRECTION, correction);
    figures.put(WEIGHT_SD, Math.sqrt(finiteVariance(logWeights)));
    figures.put("exact_draws", (double) draws.size());
    figures.put("exact_particles", (double) gaps.particles());
    figures.put("reweighted", effectiveDraws > 0 ? 1.0 : 0.0);
    double noise = figures.getOrDefault(Fit.NOISE, 0.0);
    double[] biases = {gaps.sizeError(), noise * noise / LikelihoodGaps.APPROXIMATE_RUNS};
    double variance = errorVariance(logWeights, weights, correction) + Vectors.dot(biases, biases);
    figures.computeIfPresent(Fit.EVIDENCE, (name, value) -> value + correction);
    figures.computeIfPresent(
        Fit.EVIDENCE_ERROR, (name, error) -> Math.sqrt(error * error + variance));
    return new Result(
        effectiveDraws > 0 ? resampled(draws, weights, task.seed()) : approximate.draws(), figures);
  }

  /** Lognormal weights of this log variance leave one effective draw in its exponential. */
  private int drawsNeeded(double logVariance, int particles) {
    // A larger filter gets fewer draws, which bounds the cost.
    int affordable =
        MAX_EVIDENCE_DRAWS * exact.particles() / Math.max(exact.particles(), 2 * particles);
    double drawsForOne = PortableMath.exp(logVariance);
    return (int)
        (effectiveDraws > 0
            ? Math.min(MAX_RESAMPLED_DRAWS, RESAMPLING_LOSS * effectiveDraws * drawsForOne)
            : Math.min(affordable, (drawsForOne - 1) / (TARGET_ERROR * TARGET_ERROR)));
  }

  /**
   * The variance of the mean weight's logarithm. A few draws can miss the heaviest weights, and
   * then understate their own spread. So the figure is at least that of lognormal weights, with the
   * distance from their mean added.
   */
  private static double errorVariance(double[] logWeights, double[] weights, double correction) {
    int count = weights.length;
    double spread = finiteVariance(logWeights);
    double shortfall = Vectors.mean(finite(logWeights)) + spread / 2 - correction;
    return Math.max(
        count * Vectors.variance(weights),
        (spread + spread * spread / 2) / count + shortfall * shortfall);
  }

  /** Copies of a draw stay side by side, so that the usual diagnostics see what they cost. */
  private static double[][][] resampled(List<double[]> draws, double[] weights, long seed) {
    int length = draws.size() / CHAINS;
    int[] picks = new int[CHAINS * length];
    double uniform = new RandomStream(RandomStream.derive(seed, "reweighting")).uniform();
    SystematicResampler.resample(weights, weights.length, uniform, picks);
    double[][][] chains = new double[CHAINS][length][];
    for (int i = 0; i < picks.length; i++) {
      chains[i / length][i % length] = draws.get(picks[i]);
    }
    return chains;
  }

  private static double finiteVariance(double[] values) {
    return Vectors.variance(finite(values));
  }

  private static double[] finite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).toArray();
  }
}
