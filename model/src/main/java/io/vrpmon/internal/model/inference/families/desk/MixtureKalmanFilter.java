package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.desk.BranchStep;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.OptimalResampler;
import io.vrpmon.internal.kernels.desk.SessionReadings;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Filters with a weighted set of Gaussians, as Chen and Liu (2000) do. Each session takes every
 * Gaussian down every branch, and the set is then cut back in one of two ways. Resampling makes it
 * a Rao-Blackwellised particle filter. Merging makes it a Gaussian-sum filter, which draws nothing.
 */
final class MixtureKalmanFilter implements Filter {
  private final DeskModel model;
  private final int points;
  private final BranchStep step;
  private final GaussianBank parents;
  private final GaussianBank children;

  /** Null in the Gaussian-sum filter. */
  private final @Nullable OptimalResampler resampler;

  private double day = DeskState.NO_DAY;

  private MixtureKalmanFilter(
      DeskModel model, int particles, int points, @Nullable OptimalResampler resampler) {
    this.model = model;
    this.points = points;
    this.resampler = resampler;
    int branches = model.dynamics().session().branches().size();
    step = new BranchStep(particles * branches);
    parents = new GaussianBank(particles);
    children = new GaussianBank(particles * branches);
    model.dynamics().start(belief(), 1);
  }

  static MixtureKalmanFilter resampling(DeskModel model, int particles) {
    return new MixtureKalmanFilter(
        model, particles, MixtureCloud.USUAL_POINTS, new OptimalResampler(particles));
  }

  /** The posterior is read from about so many points. */
  static MixtureKalmanFilter merging(DeskModel model, int points) {
    return new MixtureKalmanFilter(model, 2, points, null);
  }

  /** Merging waits for the next step, so that bands still show the last session's branches. */
  GaussianBank belief() {
    return resampler == null ? children : parents;
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    SessionReadings seen = model.measurement().read(observation);
    if (resampler == null) {
      parents.mergeAllButAWrongClose(children);
    }
    step.expand(parents, seen, children);
    if (resampler != null) {
      children.mergeAlike(parents.size());
    }
    double density = children.normalise();
    double jumpProbability = Math.min(1, step.jumpWeight(children));
    day = (double) observation.date().toEpochDay();
    double effectiveSize = points;
    if (resampler != null) {
      effectiveSize = resampler.resample(children, new RandomStream(key).uniform(), parents);
    }
    return new Step(seen.isEmpty() ? 0 : PortableMath.log(density), jumpProbability, effectiveSize);
  }

  @Override
  public StateCloud posterior() {
    return MixtureCloud.of(belief(), points, model.layout(), day);
  }

  @Override
  public void save(StateWriter out) {
    out.writeDouble(day).writeDoubles(belief().pack());
  }

  @Override
  public void restore(StateReader in) {
    day = in.readDouble();
    belief().unpack(in.readDoubles());
  }
}
