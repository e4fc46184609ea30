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
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Filters with a weighted set of Gaussians, as Chen and Liu (2000) do. Each session takes every
 * Gaussian down every branch, and the set is then cut back in one of two ways. Resampling makes it
 * a Rao-Blackwellised particle filter. Merging makes it a Gaussian-sum filter, which draws nothing.
 */
final class MixtureKalmanFilter implements Filter {
  /** The Gaussians that the Gaussian-sum filter takes into a step. */
  private static final int MERGED = 2;

  /** A step's rows take a hundred times the room of a belief, so a thread's filters share them. */
  private static final ThreadLocal<Map<Integer, Workspace>> WORKSPACES =
      ThreadLocal.withInitial(HashMap::new);

  /** A few sizes are in use at once: a main filter's, its draws' and a fit's. */
  private static final int MAX_WORKSPACES = 4;

  private final DeskModel model;
  private final int particles;
  private final MixtureCloud.Points points;
  private final boolean resamples;
  private double day = DeskState.NO_DAY;
  private double[] packed;

  private record Workspace(
      BranchStep step, GaussianBank parents, GaussianBank children, OptimalResampler resampler) {
    Workspace(int particles, int branches) {
      this(
          new BranchStep(particles * branches),
          new GaussianBank(particles),
          new GaussianBank(particles * branches),
          new OptimalResampler(particles));
    }
  }

  private MixtureKalmanFilter(
      DeskModel model, int particles, MixtureCloud.Points points, boolean resamples) {
    this.model = model;
    this.particles = particles;
    this.points = points;
    this.resamples = resamples;
    GaussianBank start = beliefIn(workspace());
    model.dynamics().start(start, 1);
    packed = start.pack();
  }

  static MixtureKalmanFilter resampling(
      DeskModel model, int particles, MixtureCloud.Points points) {
    return new MixtureKalmanFilter(model, particles, points, true);
  }

  /** The posterior is read from about so many points. */
  static MixtureKalmanFilter merging(DeskModel model, int points) {
    return new MixtureKalmanFilter(model, MERGED, new MixtureCloud.Points(points, 0), false);
  }

  private Workspace workspace() {
    Map<Integer, Workspace> own = WORKSPACES.get();
    if (own.size() > MAX_WORKSPACES) {
      own.clear();
    }
    return own.computeIfAbsent(
        particles, size -> new Workspace(size, model.dynamics().session().branches().size()));
  }

  /** Merging waits for the next step, so that bands still show the last session's branches. */
  private GaussianBank beliefIn(Workspace space) {
    return resamples ? space.parents : space.children;
  }

  private Workspace loaded() {
    Workspace space = workspace();
    beliefIn(space).unpack(packed);
    return space;
  }

  /** Valid until this thread next uses any filter. */
  GaussianBank belief() {
    return beliefIn(loaded());
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    Workspace space = loaded();
    Step step = advance(space, observation, key);
    packed = beliefIn(space).pack();
    return step;
  }

  @Override
  public double logLikelihood(List<Observation> history, long seed) {
    Workspace space = loaded();
    double sum = 0;
    for (int t = 0; t < history.size() && sum > Double.NEGATIVE_INFINITY; t++) {
      sum += advance(space, history.get(t), RandomStream.derive(seed, t)).logScore();
    }
    packed = beliefIn(space).pack();
    return sum;
  }

  private Step advance(Workspace space, Observation observation, long key) {
    GaussianBank parents = space.parents;
    GaussianBank children = space.children;
    SessionReadings seen = model.measurement().read(observation);
    if (!resamples) {
      parents.mergeAllButAWrongClose(children);
    }
    space.step.expand(parents, seen, children);
    if (resamples) {
      children.mergeAlike(parents.size());
    }
    double density = children.normalise();
    double jumpProbability = Math.min(1, space.step.jumpWeight(children));
    day = (double) observation.date().toEpochDay();
    double effectiveSize =
        resamples
            ? space.resampler.resample(children, new RandomStream(key).uniform(), parents)
            : points.count();
    return new Step(seen.isEmpty() ? 0 : PortableMath.log(density), jumpProbability, effectiveSize);
  }

  @Override
  public StateCloud posterior() {
    return MixtureCloud.of(belief(), points, model.layout(), day);
  }

  @Override
  public void save(StateWriter out) {
    out.writeDouble(day).writeDoubles(packed);
  }

  @Override
  public void restore(StateReader in) {
    day = in.readDouble();
    packed = in.readDoubles();
  }
}
