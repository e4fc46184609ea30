package io.vrpmon.internal.model.inference.parameters;

import java.util.Locale;

/** The ways to fit parameters, as {@code calibrate --method} names them. */
public enum EstimationMethod {
  PMCMC,
  SMC,
  EM,
  GIBBS,
  LAPLACE,
  COLLAPSED;

  /** Whether it works on batches of likelihoods, and so can use a GPU or pool markets. */
  public boolean usesBatches() {
    return this == PMCMC || this == SMC || this == LAPLACE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
