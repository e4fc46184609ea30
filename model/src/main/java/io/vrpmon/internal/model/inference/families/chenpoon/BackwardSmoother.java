package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.filters.ParticleFilter;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Forward filtering, backward sampling (Chen and Poon, 2013, section 3.4). The paper weighs every
 * particle for every path. A few Metropolis moves from the filter's own parent reach the same law
 * at a cost that does not grow with the particles.
 */
final class BackwardSmoother {
  private static final int METROPOLIS_MOVES = 10;

  /**
   * At most this many particles are in memory. A longer history is filtered again from snapshots,
   * one segment at a time.
   */
  private static final int MAX_STORED_PARTICLES = 1_000_000;

  private final ChenPoonModel model;
  private final List<Observation> history;
  private final Filter filter;
  private final int segmentLength;
  private final long seed;

  BackwardSmoother(ChenPoonModel model, List<Observation> history, int particles, long seed) {
    this(model, history, particles, Math.max(1, MAX_STORED_PARTICLES / particles), seed);
  }

  BackwardSmoother(
      ChenPoonModel model, List<Observation> history, int particles, int segmentLength, long seed) {
    this.model = model;
    this.history = history;
    filter = new ParticleFilter(new OversampledJumps(model, true), particles);
    this.segmentLength = segmentLength;
    this.seed = seed;
  }

  /**
   * Draws smoothed paths. The result holds points of {@link Transition}, by path and then by
   * session.
   */
  double[][][] draw(int count) {
    double[][][] paths = new double[count][history.size()][];
    RandomStream random = new RandomStream(RandomStream.derive(seed, "backward"));
    List<byte[]> snapshots = snapshots();
    for (int k = snapshots.size() - 1; k >= 0; k--) {
      filter.restore(new StateReader(snapshots.get(k)));
      Deque<StateCloud> clouds = new ArrayDeque<>();
      int t = k * segmentLength;
      for (; t < history.size() && clouds.size() < segmentLength; t++) {
        Smoothers.advance(filter, history, t, seed);
        clouds.push(filter.posterior());
      }
      while (!clouds.isEmpty()) {
        stepBack(paths, --t, clouds.pop(), random);
      }
    }
    return paths;
  }

  /** The filter's saved state at the start of each segment. */
  private List<byte[]> snapshots() {
    List<byte[]> snapshots = new ArrayList<>();
    for (int start = 0; start < history.size(); start += segmentLength) {
      for (int t = Math.max(0, start - segmentLength); t < start; t++) {
        Smoothers.advance(filter, history, t, seed);
      }
      StateWriter out = new StateWriter();
      filter.save(out);
      snapshots.add(out.toBytes());
    }
    return snapshots;
  }

  private void stepBack(double[][][] paths, int session, StateCloud cloud, RandomStream random) {
    double[][] candidates = cloud.resample(cloud.size(), random.uniform());
    if (session == history.size() - 1) {
      for (double[][] path : paths) {
        path[session] = candidates[random.below(candidates.length)];
      }
      return;
    }
    Observation next = history.get(session + 1);
    Transition transition = model.transition(next.years());
    for (double[][] path : paths) {
      double[] after = path[session + 1];
      double[] chosen = cloud.states()[(int) after[OversampledJumps.PARENT]];
      double logDensity = transition.logDensity(chosen, after, next.logReturn());
      for (int move = 0; move < METROPOLIS_MOVES; move++) {
        double[] candidate = candidates[random.below(candidates.length)];
        double proposed = transition.logDensity(candidate, after, next.logReturn());
        if (proposed + random.exponential() > logDensity) {
          chosen = candidate;
          logDensity = proposed;
        }
      }
      path[session] = chosen;
    }
  }
}
