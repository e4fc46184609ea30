package io.vrpmon.internal.kernels.fulopli;

import io.vrpmon.internal.kernels.Simd;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Chooses the scalar or the vector kernel for each step; their results are the same. Vector code is
 * very slow for the second or so that it takes to compile, so a process stays with the scalar
 * kernel until it has done about that much work.
 */
final class BranchKernels {
  private static final int STEPS_WORTH_COMPILING = 400_000;

  private static final BranchKernel SCALAR = new ScalarBranchKernel();
  private static final BranchKernel BEST = Simd.enabled() ? new VectorBranchKernel() : SCALAR;
  private static final AtomicInteger SCALAR_STEPS_LEFT = new AtomicInteger(STEPS_WORTH_COMPILING);

  private BranchKernels() {}

  static BranchKernel next() {
    if (Simd.demanded() || SCALAR_STEPS_LEFT.get() <= 0) {
      return BEST;
    }
    SCALAR_STEPS_LEFT.decrementAndGet();
    return SCALAR;
  }
}
