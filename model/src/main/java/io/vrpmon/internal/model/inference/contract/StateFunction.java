package io.vrpmon.internal.model.inference.contract;

import java.util.function.ToDoubleFunction;

/** A named figure that follows from the state. Names are in snake case and reach subscribers. */
public record StateFunction(String name, ToDoubleFunction<double[]> value) {
  /**
   * The name of relative risk aversion, which is (kappa_Q - kappa_P) / (sigma_v rho) in annual
   * units (Martin, Forbes and Grose, 2009, equation 7).
   */
  public static final String RISK_AVERSION = "relative_risk_aversion";
}
