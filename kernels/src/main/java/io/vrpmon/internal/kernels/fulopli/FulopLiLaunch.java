package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Lays out a history for {@code fulop_li.cu}, field by field as its structures read it. */
public final class FulopLiLaunch {
  /**
   * The kernel's merging takes time in the square of the particles, so beyond this the CPU is
   * faster.
   */
  public static final int MAX_PARTICLES = 1024;

  private static final int THREADS = 64;

  /** The sizes of the kernel's structures Branch (and Prediction), Piece and Tangent. */
  private static final int BRANCH_DOUBLES = MixtureFilter.MOMENTS + 3;

  private static final int PIECE_DOUBLES = MixtureFilter.MOMENTS + 1;
  private static final int TANGENT_DOUBLES = 2;

  private FulopLiLaunch() {}

  /** A rate, and the number of the contract whose loadings price it. */
  public record Quote(int contract, double rate) {}

  /** One step's data. A missing return is NaN. */
  public record Session(double years, double logReturn, List<Quote> quotes) {}

  /**
   * One block's input.
   *
   * @param start the mean variance and intensity before the first session
   * @param loadings for each contract in turn: the constant, then those on variance and intensity
   */
  public static double[] input(Coefficients model, double[] start, double[] loadings) {
    return Stream.of(
            new double[] {model.drift(), model.returnJumpMean(), model.returnJumpSd()},
            new double[] {model.correlation(), model.varianceJumpMean(), model.excitation()},
            fields(model.variance()),
            fields(model.intensity()),
            new double[] {model.measurementSd(), model.compensator()},
            start,
            loadings)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** The launch whose blocks write every session's log score. */
  public static CudaBatch batch(
      List<Session> sessions, int limit, int jumpNodes, List<double[]> inputs, long[] seeds) {
    Resolution resolution = Resolution.of(limit, jumpNodes);
    DoubleStream.Builder common = DoubleStream.builder();
    common.add(sessions.size()).add(limit).add(resolution.capacity()).add(jumpNodes);
    common.add(resolution.cellsPerSd()).add(resolution.threshold()).add(resolution.nodeVariance());
    double[] start = StartMixture.ofUnitMeans(limit);
    int startSize = start.length / MixtureFilter.MOMENTS;
    common.add(startSize);
    Arrays.stream(resolution.nodes()).forEach(common);
    Arrays.stream(start).forEach(common);
    long maxQuotes = 0;
    for (Session session : sessions) {
      common.add(session.years()).add(session.logReturn()).add(session.quotes().size());
      for (Quote quote : session.quotes()) {
        common.add(quote.contract()).add(quote.rate()).add(PortableMath.log(quote.rate()));
      }
      maxQuotes = Math.max(maxQuotes, session.quotes().size());
    }
    long particlesAndBranches = (long) limit * (MixtureFilter.MOMENTS + 4 * BRANCH_DOUBLES);
    long cellsAndPieces = (long) resolution.capacity() * (MixtureFilter.MOMENTS + PIECE_DOUBLES);
    long indices = 2L * limit + 1;
    long scratch = particlesAndBranches + cellsAndPieces + indices + maxQuotes * TANGENT_DOUBLES;
    return new CudaBatch(
        "fulop_li", THREADS, common.build().toArray(), inputs, seeds, scratch, sessions.size());
  }

  private static double[] fields(Diffusion law) {
    return new double[] {law.meanReversion(), law.level(), law.volatility(), law.elasticity()};
  }
}
