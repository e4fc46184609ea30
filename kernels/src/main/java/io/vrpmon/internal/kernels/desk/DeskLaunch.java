package io.vrpmon.internal.kernels.desk;

import io.vrpmon.internal.kernels.cuda.CudaBatch;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.DoubleStream;

/** Lays out a history for {@code desk_filter.cu}, field by field as its structures read it. */
public final class DeskLaunch {
  private static final String KERNEL = "desk_filter";
  private static final int THREADS = 64;

  /** The rows of a Gaussian within a step, which has two more slots than it packs. */
  private static final int STEP_ROWS = 4 + Slot.STEP + Slot.STEP * (Slot.STEP + 1) / 2;

  private final DoubleStream.Builder input = DoubleStream.builder();

  /** Where each law and each set of loadings stands. Most sessions share theirs. */
  private final IdentityHashMap<Object, Integer> offsets = new IdentityHashMap<>();

  private int length;

  private DeskLaunch() {}

  /**
   * One block's input: where the sessions begin, the start, the laws and loadings, and the
   * sessions.
   *
   * @param start a bank of one Gaussian
   */
  public static double[] input(GaussianBank start, List<SessionReadings> sessions) {
    DeskLaunch launch = new DeskLaunch();
    launch.add(0);
    launch.add(start.pack());
    sessions.forEach(launch::addTables);
    int first = launch.length;
    sessions.forEach(launch::addSession);
    double[] input = launch.input.build().toArray();
    input[0] = first;
    return input;
  }

  /** The launch whose blocks write every session's log score. */
  public static CudaBatch batch(
      int sessions, int particles, int branches, List<double[]> inputs, long[] seeds) {
    long scratch = (long) particles * (GaussianBank.PACKED + 1 + (long) branches * STEP_ROWS);
    double[] common = {sessions, particles, branches};
    return new CudaBatch(KERNEL, THREADS, common, inputs, seeds, scratch, sessions);
  }

  private void addTables(SessionReadings session) {
    if (offsets.putIfAbsent(session.law(), length) == null) {
      addLaw(session.law());
    }
    if (session.realized() != null) {
      addLoadings(session.realized());
    }
    session.quotes().forEach(this::addLoadings);
  }

  private void addLaw(SessionLaw law) {
    add(law.years(), law.drift(), law.baseIntensity(), law.excitationPersistence());
    add(law.shockExcitation(), law.calmestShock());
    for (Factor factor : law.factors()) {
      add(factor.persistence(), factor.constant(), factor.variance(), flag(factor.isTurbulent()));
      add(factor.leverage(), factor.feedback(), factor.jump());
    }
    for (BranchLaw branch : law.branches()) {
      add(flag(branch.isJump()), branch.share(), flag(branch.close() == BranchLaw.Close.RIGHT));
      add(flag(branch.close() == BranchLaw.Close.WRONG));
      add(branch.sessionMean(), branch.sessionVariance());
      add(branch.shockMean(), branch.shockVariance(), branch.noise(), branch.excitation());
      add(branch.realizedMean(), branch.realizedVariance());
    }
  }

  private void addLoadings(Reading reading) {
    if (offsets.putIfAbsent(reading.loadings(), length) == null) {
      add(reading.excitationLoading(), reading.variance(), reading.wrongChance());
      add(reading.loadings());
    }
  }

  private void addSession(SessionReadings session) {
    Reading realized = session.realized();
    add(offsetOf(session.law()), session.logReturn());
    if (realized == null) {
      add(0, Double.NaN, 0);
    } else {
      add(offsetOf(realized.loadings()), realized.value(), realized.shockLoading());
    }
    add(session.quotes().size());
    session.quotes().forEach(quote -> add(offsetOf(quote.loadings()), quote.value()));
  }

  private static double flag(boolean holds) {
    return holds ? 1 : 0;
  }

  private int offsetOf(Object table) {
    return offsets.getOrDefault(table, 0);
  }

  private void add(double... values) {
    Arrays.stream(values).forEach(input);
    length += values.length;
  }
}
