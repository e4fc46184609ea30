package io.vrpmon.internal.model.inference.paths;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import java.util.Arrays;

/**
 * The moves on a latent path that the Gibbs sampler and the practical filter share. Each leaves the
 * exact posterior of the path unchanged. One thread may reuse an instance.
 */
public final class PathMoves {
  private static final int MAX_BLOCK_LENGTH = 16;

  /**
   * This share of the blocks takes a short autoregressive step, which frees a path where the normal
   * approximation is poor.
   */
  private static final double SHORT_STEP_SHARE = 0.25;

  private static final int CANDIDATES = 3;

  private final GaussianBlock block;
  private final NextStateProposal next;
  private final Expansion scratch = new Expansion();
  private final double[] typical;
  private int proposed;
  private int accepted;

  public PathMoves(PathModel model) {
    block = new GaussianBlock(model.factors(), MAX_BLOCK_LENGTH);
    next = new NextStateProposal(model);
    typical = model.typicalState();
  }

  /**
   * Draws the state that closes session t, given the state before it, from a few candidates.
   *
   * @return the log of an unbiased estimate of the session's predictive density
   */
  public double extend(LatentPath path, int t, RandomStream random) {
    double[][] states = path.states();
    next.fit(
        path.session(t), states[t], (states[t][0] == 0 ? typical : states[t]).clone(), scratch);
    double[] weights = new double[CANDIDATES];
    double[][] candidates = new double[CANDIDATES][typical.length];
    Arrays.setAll(weights, i -> next.draw(path.session(t), states[t], candidates[i], random));
    double logTotal = Weights.normaliseLogs(weights, CANDIDATES);
    states[t + 1] = new StateCloud(candidates, weights).resample(1, random.uniform())[0];
    return logTotal - PortableMath.log(CANDIDATES);
  }

  /** Redraws the regimes, then the factors in random blocks, from session {@code from} on. */
  public void sweep(LatentPath path, int from, RandomStream random) {
    if (path.model().regimes() > 1) {
      RegimeDraw.redraw(path, from, random);
    }
    int maxLength = 1 + random.below(MAX_BLOCK_LENGTH);
    for (int start = from; start < path.length(); ) {
      int end = Math.min(path.length(), start + 1 + random.below(maxLength));
      redraw(path, start, end, random);
      start = end;
    }
  }

  /** The share of block draws accepted so far. */
  public double acceptance() {
    return accepted / (double) Math.max(1, proposed);
  }

  /** A Metropolis-Hastings step proposed from the approximation about the current states. */
  private void redraw(LatentPath path, int from, int to, RandomStream random) {
    double stepSize = random.uniform() < SHORT_STEP_SHARE ? 0.6 * random.uniform() : 1;
    double stepShare = 1 - Math.sqrt(1 - stepSize * stepSize);
    double[][] states = path.states();
    double[][] old = Arrays.copyOfRange(states, from, to + 1);
    double logRatio = -block.fit(path, from, to) - block.logScale();
    double[] distances = new double[block.size()];
    for (int i = 0; i < distances.length; i++) {
      double z = random.normal();
      distances[i] = stepSize * z;
      logRatio += 0.5 * z * z;
    }
    for (int t = from + 1; t <= to; t++) {
      states[t] = states[t].clone();
    }
    boolean inside = block.place(distances, stepShare, states, from);
    logRatio += block.fit(path, from, to) + block.logScale();
    for (double reverseDistance : block.distances(stepShare, old, 0)) {
      logRatio -= 0.5 * reverseDistance * reverseDistance / (stepSize * stepSize);
    }
    proposed++;
    if (inside && -random.exponential() < logRatio) {
      accepted++;
    } else {
      System.arraycopy(old, 0, states, from, old.length);
    }
  }
}
