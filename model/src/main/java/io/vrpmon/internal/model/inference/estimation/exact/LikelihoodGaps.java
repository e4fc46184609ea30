package io.vrpmon.internal.model.inference.estimation.exact;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodBatch;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Measures how far the exact log-likelihood lies above a task's approximate one. */
final class LikelihoodGaps {
  /**
   * The exact filter starts at its default size over this, and may grow to that size times this.
   */
  private static final int SIZE_RANGE = 4;

  /** A size will do if doubling it moves log-likelihoods by less than this, in root mean square. */
  private static final double MAX_CHANGE = 0.5;

  /**
   * Noise in a divisor raises the mean of a ratio, so the approximate filter's runs are averaged.
   */
  static final int APPROXIMATE_RUNS = 6;

  private final Estimator.Task task;
  private final RandomStream random;
  private FilterSettings exact;
  private double sizeError;

  /** Chooses the exact filter's size on a few draws. */
  LikelihoodGaps(Estimator.Task task, FilterSettings usual, List<double[]> probes) {
    this.task = task;
    random = new RandomStream(RandomStream.derive(task.seed(), "likelihood gaps"));
    exact = usual.withParticles(usual.particles() / SIZE_RANGE);
    double[] coarse = logLikelihoods(exact, probes);
    while (exact.particles() < SIZE_RANGE * usual.particles()) {
      FilterSettings doubled = exact.withParticles(2 * exact.particles());
      double[] fine = logLikelihoods(doubled, probes);
      double[] changes = Vectors.plus(fine, -1, coarse);
      sizeError = Math.abs(Vectors.mean(changes));
      if (Vectors.dot(changes, changes) < probes.size() * MAX_CHANGE * MAX_CHANGE) {
        break;
      }
      exact = doubled;
      coarse = fine;
    }
  }

  int particles() {
    return exact.particles();
  }

  /**
   * The mean change at the last doubling, which stands for what a larger filter might still find.
   */
  double sizeError() {
    return sizeError;
  }

  /** The gap at each draw; negative infinity where either likelihood is not finite. */
  double[] at(List<double[]> draws) {
    List<double[]> runs =
        Stream.generate(() -> logLikelihoods(task.filter(), draws))
            .limit(APPROXIMATE_RUNS)
            .toList();
    double[] gaps = logLikelihoods(exact, draws);
    for (int i = 0; i < gaps.length; i++) {
      int draw = i;
      double[] own = runs.stream().mapToDouble(run -> run[draw]).toArray();
      gaps[i] -= Weights.normaliseLogs(own, own.length) - PortableMath.log(own.length);
      gaps[i] = Double.isFinite(gaps[i]) ? gaps[i] : Double.NEGATIVE_INFINITY;
    }
    return gaps;
  }

  private double[] logLikelihoods(FilterSettings filter, List<double[]> draws) {
    List<Parameters> values =
        draws.stream().map(draw -> task.start().with(task.named(draw))).toList();
    double[] sums = new double[draws.size()];
    for (List<Observation> market : task.markets()) {
      long[] seeds = LongStream.generate(random::bits).limit(sums.length).toArray();
      List<double[]> found =
          new CpuEngine(task.threads())
              .logLikelihoods(new LikelihoodBatch(task.model(), market, filter, values, seeds, 1));
      for (int i = 0; i < sums.length; i++) {
        sums[i] += found.get(i)[0];
      }
    }
    return sums;
  }
}
