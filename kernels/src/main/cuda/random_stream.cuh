// RandomStream.java and StandardNormal.quantile. A thread can take any of a stream's numbers by its index.
#pragma once
#include "batch.cuh"

constexpr u64 GOLDEN_GAMMA = 0x9e3779b97f4a7c15ULL;

__device__ inline u64 mix(u64 z) {
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
  return z ^ z >> 31;
}

__device__ inline u64 derive(u64 key, u64 salt) { return mix(mix(key + GOLDEN_GAMMA) ^ salt * GOLDEN_GAMMA); }

// What new RandomStream(key).uniform() returns after `index` earlier calls.
__device__ inline double uniformAt(u64 key, int index) {
  return (double(mix(key + (index + 1) * GOLDEN_GAMMA) >> 12) + 0.5) * 0x1p-52;
}

__device__ inline double normalQuantile(double p) {
  const double tail = fmin(p, 1 - p);
  if (tail < 0.02425) {
    const double q = sqrt(-2 * log(tail));
    const double numerator =
        ((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q - 2.549732539343734;
    const double denominator =
        ((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q + 3.754408661907416;
    return copysign(((numerator * q + 4.374664141464968) * q + 2.938163982698783) / (denominator * q + 1), p - 0.5);
  }
  const double q = p - 0.5, r = q * q;
  const double numerator =
      ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269;
  const double denominator =
      ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972;
  return q * ((numerator * r - 30.66479806614716) * r + 2.506628277459239) /
         ((denominator * r - 13.28068155288572) * r + 1);
}
