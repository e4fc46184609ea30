package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.kernels.cuda.CudaBatch;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/**
 * A model whose filter also has a CUDA kernel. A block writes the log score of every session. It
 * draws the filter's own random numbers, so the two agree up to rounding.
 */
public interface CudaModel {
  /** Whether the kernel covers these settings. */
  default boolean hasKernel(FilterSettings settings) {
    return true;
  }

  /** What this model's block reads, of one length for all parameter values. */
  double[] kernelInput(List<Observation> history, FilterSettings settings);

  /** The launch for the inputs of several models of this kind. */
  CudaBatch kernelBatch(
      List<Observation> history, FilterSettings settings, List<double[]> inputs, long[] seeds);
}
