package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.desk.BranchStep;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The factors at each close of the practical filter's window, given all of it. The trajectories are
 * filtered on their drawn branches and merged, and Rauch, Tung and Striebel's (1965) recursion then
 * runs backwards over the merged moments.
 */
final class WindowSmoother {
  private WindowSmoother() {}

  /** The joint moments of two closes in a row, and each trajectory's excitation at the later. */
  private record Link(
      RealVector mean,
      RealMatrix covariance,
      RealVector previousMean,
      RealMatrix previousCovariance,
      RealMatrix withPrevious,
      double[] excitations) {}

  static List<SmoothedSession> smooth(
      GaussianBank anchors, List<WindowSession> window, DeskState layout) {
    if (window.isEmpty()) {
      return List.of();
    }
    List<Link> links = filter(anchors, window);
    SmoothedSession[] smoothed = new SmoothedSession[window.size()];
    RealVector mean = links.get(links.size() - 1).mean();
    RealMatrix covariance = links.get(links.size() - 1).covariance();
    for (int t = window.size() - 1; t >= 0; t--) {
      Link link = links.get(t);
      WindowSession session = window.get(t);
      MixtureCloud cloud = new MixtureCloud(layout, session.day());
      Covariance spread = new Covariance(covariance.getData());
      for (double excitation : link.excitations()) {
        cloud.add(mean.toArray(), spread, excitation, 1.0 / link.excitations().length, 2);
      }
      smoothed[t] =
          new SmoothedSession(
              session.observation().date(), cloud.build(), session.jumpProbability(), Double.NaN);

      Covariance filtered = new Covariance(link.covariance().getData());
      RealMatrix gain =
          MatrixUtils.createRealMatrix(
              Arrays.stream(link.withPrevious().getData())
                  .map(filtered::solve)
                  .toArray(double[][]::new));
      mean = link.previousMean().add(gain.operate(mean.subtract(link.mean())));
      covariance =
          link.previousCovariance()
              .add(gain.multiply(covariance.subtract(link.covariance())).multiplyTransposed(gain));
    }
    return List.of(smoothed);
  }

  private static List<Link> filter(GaussianBank anchors, List<WindowSession> window) {
    BranchStep step = new BranchStep(anchors.size());
    GaussianBank bank = GaussianBank.forSmoothing(anchors.size());
    GaussianBank merged = GaussianBank.forSmoothing(1);
    bank.repeat(anchors, 1);
    List<Link> links = new ArrayList<>();
    for (WindowSession session : window) {
      step.follow(bank, session.branches(), session.readings());
      bank.weighEqually();
      merged.merge(bank);
      links.add(
          new Link(
              MatrixUtils.createRealVector(MixtureCloud.mean(merged, 0, 0)),
              matrix(merged, 0, 0),
              MatrixUtils.createRealVector(MixtureCloud.mean(merged, Slot.PREVIOUS, 0)),
              matrix(merged, Slot.PREVIOUS, Slot.PREVIOUS),
              matrix(merged, Slot.PREVIOUS, 0),
              IntStream.range(0, bank.size()).mapToDouble(bank::excitation).toArray()));
    }
    return links;
  }

  private static RealMatrix matrix(GaussianBank merged, int firstRow, int firstColumn) {
    return MatrixUtils.createRealMatrix(MixtureCloud.covariance(merged, firstRow, firstColumn, 0));
  }
}
