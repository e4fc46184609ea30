package io.vrpmon.spi;

/**
 * Expected variance over a horizon, annualised, under the real-world measure P and the pricing
 * measure Q. A variance swap is priced at {@code diffusionQ + jumpQ}, and the premium is {@code
 * diffusionP + jumpP} less that.
 *
 * @param diffusionP the mean of spot variance over the horizon, under P
 * @param jumpP the expected sum of squared return jumps, a year, under P
 * @param diffusionQ the same as {@code diffusionP}, under Q
 * @param jumpQ the same as {@code jumpP}, under Q
 * @param logContract the VIX-style rate, -2 E[log(S / F)] / years under Q; with no jumps in the
 *     price it equals {@code diffusionQ}
 */
public record VarianceRates(
    double diffusionP, double jumpP, double diffusionQ, double jumpQ, double logContract) {}
