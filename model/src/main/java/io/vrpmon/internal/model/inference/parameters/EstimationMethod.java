package io.vrpmon.internal.model.inference.parameters;

/** The ways to fit parameters, as {@code calibrate --method} names them. */
public enum EstimationMethod {
  PMCMC,
  SMC,
  EM,
  GIBBS,
  LAPLACE
}
