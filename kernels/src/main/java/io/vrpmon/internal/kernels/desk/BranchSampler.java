package io.vrpmon.internal.kernels.desk;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.List;

/**
 * Gibbs draws of one session's branch on many trajectories at once, with the factors integrated out
 * and the other sessions' branches held (equation 15).
 */
public final class BranchSampler {
  private final int trajectories;
  private final int branchCount;
  private final BranchStep step;
  private final GaussianBank candidates;
  private final int[] chosen;

  public BranchSampler(int trajectories, int branchCount) {
    this.trajectories = trajectories;
    this.branchCount = branchCount;
    step = new BranchStep(trajectories * branchCount);
    candidates = new GaussianBank(trajectories * branchCount);
    chosen = new int[trajectories];
  }

  /**
   * What one draw found.
   *
   * @param density of the first session's data, averaged over the trajectories
   * @param jumpProbability of the first session, given all of them
   */
  public record Draw(double density, double jumpProbability) {}

  /**
   * Draws the first session's branches again.
   *
   * @param before each trajectory's Gaussian at the close before the first session
   * @param paths for each session, each trajectory's branch; the first is overwritten
   */
  public Draw redraw(
      GaussianBank before,
      List<SessionReadings> sessions,
      List<byte[]> paths,
      RandomStream random) {
    before.weighEqually();
    step.expand(before, sessions.get(0), candidates);
    double density = candidates.normalise();
    normaliseEachTrajectory();
    for (int t = 1; t < sessions.size(); t++) {
      step.follow(candidates, paths.get(t), sessions.get(t));
      normaliseEachTrajectory();
    }
    List<BranchLaw> branches = sessions.get(0).law().branches();
    double jumps = 0;
    for (int p = 0; p < trajectories; p++) {
      double left = random.uniform();
      int drawn = 0;
      for (int b = 0; b < branchCount; b++) {
        double weight = candidates.weight[b * trajectories + p];
        jumps += branches.get(b).isJump() ? weight : 0;
        drawn = left > 0 && weight > 0 ? b : drawn;
        left -= weight;
      }
      paths.get(0)[p] = (byte) drawn;
      chosen[p] = drawn * trajectories + p;
    }
    return new Draw(density, jumps / trajectories);
  }

  /** Gives each trajectory's Gaussian at the last close, on the branches of the last draw. */
  public void takeEnds(GaussianBank ends) {
    ends.select(candidates, chosen, trajectories);
    ends.weighEqually();
  }

  /** Takes each trajectory through one session on the branch that it has. */
  public void follow(GaussianBank bank, byte[] branches, SessionReadings session) {
    step.follow(bank, branches, session);
    bank.weighEqually();
  }

  private void normaliseEachTrajectory() {
    double[] totals = new double[trajectories];
    for (int i = 0; i < candidates.size; i++) {
      totals[i % trajectories] += candidates.weight[i];
    }
    for (int i = 0; i < candidates.size; i++) {
      double total = totals[i % trajectories];
      // Data that no branch can explain leave every branch as likely as the next.
      candidates.weight[i] = total > 0 ? candidates.weight[i] / total : 1.0 / branchCount;
    }
  }
}
