// The calling convention of every kernel here; CudaDevice.launch is its other half. A block works on one
// input vector. Kernels use only threadIdx.x, blockDim.x, static shared arrays and __syncthreads, so that
// the tests can also compile them for the host.
#pragma once

typedef unsigned long long u64;

// Shares a loop among the block's threads.
#define EACH(i, count) for (int i = threadIdx.x; i < (count); i += blockDim.x)

// One block's view of a CudaBatch.
struct Block {
  const double* __restrict__ common;
  const double* __restrict__ input;
  u64 seed;
  double* scratch;
  double* output;
};

// Defines the entry point `name`, for blocks of at most `threads`. The function's body follows and sees `block`.
#define BATCH_KERNEL(name, threads)                                                                              \
  static __device__ __forceinline__ void name##_block(const Block block);                                        \
  extern "C" __global__ void __launch_bounds__(threads)                                                          \
      name(const double* common, const double* inputs, const u64* seeds, double* scratch, double* outputs,       \
           long long inputLength, long long scratchLength, long long outputLength) {                             \
    const long long b = blockIdx.x;                                                                              \
    name##_block(Block{common, inputs + b * inputLength, seeds[b], scratch + b * scratchLength,                  \
                       outputs + b * outputLength});                                                             \
  }                                                                                                              \
  static __device__ __forceinline__ void name##_block(const Block block)
