package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.estimation.em.MonteCarloEm;
import io.vrpmon.internal.model.inference.estimation.gibbs.GibbsSampler;
import io.vrpmon.internal.model.inference.estimation.laplace.LaplaceApproximation;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodEngine;
import io.vrpmon.internal.model.inference.estimation.orthogonal.OrthogonalMcmc;
import io.vrpmon.internal.model.inference.estimation.smc.TemperedSmc;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.util.Locale;

/** The values of {@code --method}. */
enum Method {
  PMCMC,
  SMC,
  EM,
  GIBBS,
  LAPLACE;

  /** Whether it works on batches of likelihoods, and so can use a GPU. */
  boolean usesBatches() {
    return this == PMCMC || this == SMC || this == LAPLACE;
  }

  /** The quickest sound method for one model. */
  static Method usualFor(ModelRun run) {
    return valueOf(run.definition().estimator().name());
  }

  Estimator estimator(SamplerSettings settings, LikelihoodEngine engine) {
    return switch (this) {
      case PMCMC -> new OrthogonalMcmc(settings, engine);
      case LAPLACE -> new LaplaceApproximation(settings, engine);
      case SMC -> new TemperedSmc(settings, engine);
      case GIBBS -> new GibbsSampler(settings);
      case EM -> new MonteCarloEm();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
