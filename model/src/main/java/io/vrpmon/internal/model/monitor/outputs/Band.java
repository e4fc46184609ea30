package io.vrpmon.internal.model.monitor.outputs;

/** A posterior mean with its 90% credible interval. */
public record Band(double mean, double q05, double q95) {
  /** A mean whose band was not worked out. */
  public static Band of(double mean) {
    return new Band(mean, Double.NaN, Double.NaN);
  }
}
