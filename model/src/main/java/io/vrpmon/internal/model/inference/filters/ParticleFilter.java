package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sequential importance sampling, with systematic resampling whenever under half the particles are
 * effective.
 */
public final class ParticleFilter implements Filter {
  private static final double RESAMPLE_BELOW = 0.5;

  private final Proposal proposal;
  private final int count;
  private final double[][] states;
  private final double[] increments;
  private final double[] jumpProbabilities;
  private final int[] ancestors;
  private double[] weights;
  private double[] spare;
  private boolean started;
  private boolean resampled;

  public ParticleFilter(Proposal proposal, int particles) {
    this.proposal = proposal;
    count = particles;
    states = new double[proposal.dimension()][count];
    increments = new double[count];
    jumpProbabilities = new double[count];
    ancestors = new int[count];
    weights = new double[count];
    spare = new double[count];
    Arrays.fill(weights, 1.0 / count);
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    RandomStream random = new RandomStream(key);
    resampled = false;
    if (!started) {
      proposal.initialise(states, observation, random);
      started = true;
    } else if (proposal.needsEqualWeights()
        || Weights.effectiveSize(weights, count) < RESAMPLE_BELOW * count) {
      resample(random.uniform());
    }
    Arrays.fill(increments, 0);
    Arrays.fill(jumpProbabilities, 0);
    proposal.propagate(states, observation, random, increments, jumpProbabilities);
    for (int i = 0; i < count; i++) {
      weights[i] = PortableMath.log(weights[i]) + increments[i];
    }
    double logScore = Weights.normaliseLogs(weights, count);
    double jumpProbability = 0;
    for (int i = 0; i < count; i++) {
      if (weights[i] > 0) {
        jumpProbability += weights[i] * jumpProbabilities[i];
      }
    }
    return new Step(logScore, Math.min(1, jumpProbability), Weights.effectiveSize(weights, count));
  }

  /** Each particle's parent in the step before, or null if the last step did not resample. */
  int @Nullable [] parents() {
    return resampled ? ancestors.clone() : null;
  }

  /** Each particle's probability that the last step held a jump. */
  double[] jumpProbabilities() {
    return jumpProbabilities.clone();
  }

  private void resample(double uniform) {
    resampled = true;
    SystematicResampler.resample(weights, count, uniform, ancestors);
    for (int entry = 0; entry < states.length; entry++) {
      double[] old = states[entry];
      for (int i = 0; i < count; i++) {
        spare[i] = old[ancestors[i]];
      }
      states[entry] = spare;
      spare = old;
    }
    Arrays.fill(weights, 1.0 / count);
  }

  @Override
  public StateCloud posterior() {
    double[][] rows = new double[count][states.length];
    for (int entry = 0; entry < states.length; entry++) {
      for (int i = 0; i < count; i++) {
        rows[i][entry] = states[entry][i];
      }
    }
    return new StateCloud(rows, weights.clone());
  }

  @Override
  public void save(StateWriter out) {
    out.writeBoolean(started).writeDoubles(weights);
    for (double[] entry : states) {
      out.writeDoubles(entry);
    }
  }

  @Override
  public void restore(StateReader in) {
    started = in.readBoolean();
    weights = in.readDoubles();
    Arrays.setAll(states, entry -> in.readDoubles());
  }
}
