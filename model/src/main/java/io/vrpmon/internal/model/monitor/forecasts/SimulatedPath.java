package io.vrpmon.internal.model.monitor.forecasts;

import org.jspecify.annotations.Nullable;

/** One simulated future so far. Sums are over its sessions, of annualised figures. */
final class SimulatedPath {
  final double[] state;

  /** The probability that this path stands for. Only ratios of weights matter. */
  double weight;

  double logReturn;
  double squaredReturns;
  double quadraticVariation;
  double realizedVariance;

  /** The sums of squared returns that {@link VariancePaths} has noted on the way. */
  VariancePaths.@Nullable Milestone milestone;

  SimulatedPath(double[] state, double weight) {
    this.state = state.clone();
    this.weight = weight;
  }

  SimulatedPath copy() {
    return new SimulatedPath(state, 0).becoming(this, weight);
  }

  SimulatedPath becoming(SimulatedPath parent, double newWeight) {
    System.arraycopy(parent.state, 0, state, 0, state.length);
    weight = newWeight;
    logReturn = parent.logReturn;
    squaredReturns = parent.squaredReturns;
    quadraticVariation = parent.quadraticVariation;
    realizedVariance = parent.realizedVariance;
    milestone = parent.milestone;
    return this;
  }
}
