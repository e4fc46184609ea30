package io.vrpmon.internal.kernels.heston;

/**
 * One way a step can go, with or without a jump. For a particle of variance V and variance jump J,
 * let u = stepVarianceSlope V + stepVarianceBase be the variance of the return's diffusive part e.
 * Then
 *
 * <pre>
 * residual = returnSlope u + jumpSlope J + e + a normal variable of variance returnNoise
 * next V   = persistence V + inflow + J + volOfVol (correlation e + sqrt((1 - correlation^2) u) Z)
 * </pre>
 */
public record Branch(
    double logProbability,
    double stepVarianceSlope,
    double stepVarianceBase,
    double residual,
    double returnSlope,
    double jumpSlope,
    double returnNoise,
    double persistence,
    double inflow,
    double volOfVol,
    double correlation) {}
