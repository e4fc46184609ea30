package io.vrpmon.internal.kernels.cuda;

import java.util.List;

/**
 * Work for a kernel that gives each input vector a block of its own (see {@code batch.cuh}).
 *
 * @param kernel names both the source file, without {@code .cu}, and its entry point
 * @param threads threads in a block
 * @param common what every block reads: sizes and observations
 * @param inputs one vector for each block, all of one length
 * @param seeds one for each block
 * @param scratchLength doubles of working memory a block needs
 * @param outputLength doubles a block writes
 */
public record CudaBatch(
    String kernel,
    int threads,
    double[] common,
    List<double[]> inputs,
    long[] seeds,
    long scratchLength,
    int outputLength) {
  public CudaBatch {
    inputs = List.copyOf(inputs);
    if (inputs.isEmpty()
        || seeds.length != inputs.size()
        || inputs.stream().mapToInt(input -> input.length).distinct().count() != 1) {
      throw new IllegalArgumentException("a batch needs inputs of one length, each with a seed");
    }
  }

  int inputLength() {
    return inputs.get(0).length;
  }

  /** Device memory for one block, its seed included. */
  long bytesPerBlock() {
    return Double.BYTES * (inputLength() + 1 + scratchLength + outputLength);
  }
}
