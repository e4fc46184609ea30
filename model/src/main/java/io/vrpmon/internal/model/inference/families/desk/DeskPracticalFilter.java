package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.desk.BranchSampler;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.SessionReadings;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.List;

/**
 * The practical filter of Polson, Stroud and Müller (2008), with the factors integrated out. Each
 * trajectory is a Markov chain over the branches of the last sessions, given its own Gaussian at
 * the close before them (equation 15). There are no weights, so an outlier cannot thin the set.
 */
final class DeskPracticalFilter implements Filter {
  /** Later data say most about the last few sessions, so these are drawn again at every close. */
  private static final int RECENT_SESSIONS = 3;

  private final DeskModel model;
  private final int trajectories;
  private final int lag;
  private final BranchSampler sampler;

  /** Each trajectory's Gaussian at the close before the window, and at the last close. */
  private final GaussianBank anchors;

  private final GaussianBank ends;
  private final GaussianBank walker;
  private List<WindowSession> window = new ArrayList<>();

  DeskPracticalFilter(DeskModel model, FilterSettings.FixedLag settings) {
    if (settings.learnParameters()) {
      throw new InvalidInputException(
          "desk's practical filter learns no parameters; refresh them with calibrate");
    }
    this.model = model;
    trajectories = settings.particles();
    lag = settings.lag();
    sampler = new BranchSampler(trajectories, model.dynamics().session().branches().size());
    anchors = new GaussianBank(trajectories);
    ends = new GaussianBank(trajectories);
    walker = new GaussianBank(trajectories);
    model.dynamics().start(anchors, trajectories);
    ends.repeat(anchors, 1);
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    RandomStream random = new RandomStream(key);
    if (window.size() == lag) {
      WindowSession oldest = window.remove(0);
      sampler.follow(anchors, oldest.branches(), oldest.readings());
    }
    SessionReadings seen = model.measurement().read(observation);
    window.add(new WindowSession(observation, seen, new byte[trajectories], 0));
    int last = window.size() - 1;
    double density = redraw(ends, last, random);
    // A nowcast is dropped again, so it is not worth a sweep.
    if (observation.isFinal()) {
      sweep(random);
    }
    sampler.takeEnds(ends);
    return new Step(
        seen.isEmpty() ? 0 : PortableMath.log(density),
        window.get(last).jumpProbability(),
        trajectories);
  }

  /** Draws again the session that is about to be frozen, one at random, and the recent ones. */
  private void sweep(RandomStream random) {
    int chosen = random.below(window.size());
    walker.repeat(anchors, 1);
    for (int t = 0; t < window.size(); t++) {
      if (t > 0) {
        sampler.follow(walker, window.get(t - 1).branches(), window.get(t - 1).readings());
      }
      if (t == 0 || t == chosen || t >= window.size() - RECENT_SESSIONS) {
        redraw(walker, t, random);
      }
    }
  }

  /** Returns the density of that session's data. */
  private double redraw(GaussianBank before, int session, RandomStream random) {
    List<WindowSession> rest = window.subList(session, window.size());
    BranchSampler.Draw draw =
        sampler.redraw(
            before,
            rest.stream().map(WindowSession::readings).toList(),
            rest.stream().map(WindowSession::branches).toList(),
            random);
    rest.set(0, rest.get(0).withJumpProbability(Math.min(1, draw.jumpProbability())));
    return draw.density();
  }

  @Override
  public StateCloud posterior() {
    double day = window.isEmpty() ? DeskState.NO_DAY : window.get(window.size() - 1).day();
    return MixtureCloud.of(ends, MixtureCloud.USUAL_POINTS, model.layout(), day);
  }

  @Override
  public List<SmoothedSession> smoothed() {
    return WindowSmoother.smooth(anchors, window, model.layout());
  }

  @Override
  public void save(StateWriter out) {
    out.writeDoubles(anchors.pack()).writeDoubles(ends.pack());
    out.writeList(window, WindowSession::save);
  }

  @Override
  public void restore(StateReader in) {
    anchors.unpack(in.readDoubles());
    ends.unpack(in.readDoubles());
    window = new ArrayList<>(in.readList(from -> WindowSession.read(from, model.measurement())));
  }
}
