package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.Simd;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Chooses the scalar or the vector kernel for each step; their results are the same. Vector code is
 * very slow for the second or so that it takes to compile, so a process stays with the scalar
 * kernel until it has done about that much work.
 */
public final class BranchKernels {
  /** An array needs this much room past its last entry, for a loop to finish on a whole vector. */
  public static final int SLACK = Gaussians.SLACK;

  private static final int STEPS_WORTH_COMPILING = 400_000;

  private static final BranchKernel SCALAR = new ScalarBranchKernel();
  private static final BranchKernel BEST = Simd.enabled() ? new VectorBranchKernel() : SCALAR;
  private static final AtomicInteger SCALAR_STEPS_LEFT = new AtomicInteger(STEPS_WORTH_COMPILING);

  private BranchKernels() {}

  /** Writes the logarithms of the first {@code count} values into another array. */
  public static void log(double[] from, double[] to, int count) {
    next().log(from, to, count);
  }

  /** Replaces the first {@code count} values x by exp(x - largest), and returns the largest. */
  public static double expBelowLargest(double[] values, int count) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      if (values[i] > largest) {
        largest = values[i];
      }
    }
    next().exp(values, largest, values, 0, count);
    return largest;
  }

  static BranchKernel next() {
    if (Simd.demanded() || SCALAR_STEPS_LEFT.get() <= 0) {
      return BEST;
    }
    SCALAR_STEPS_LEFT.decrementAndGet();
    return SCALAR;
  }
}
