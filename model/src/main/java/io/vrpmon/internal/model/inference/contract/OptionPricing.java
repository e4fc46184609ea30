package io.vrpmon.internal.model.inference.contract;

/** A model that prices European options. */
public interface OptionPricing {
  /** Undiscounted call prices, one for each strike. */
  double[] forwardCalls(double[] state, double forward, double years, double[] strikes);
}
