package io.vrpmon.internal.model.monitor.outputs;

/** A posterior mean with its 90% credible interval. */
public record Band(double mean, double q05, double q95) {}
