package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.fulopli.ExactStep;
import io.vrpmon.internal.kernels.fulopli.MixtureFilter;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;

/** The proposal of the {@code exact} filter: it hands each session's data to {@link ExactStep}. */
final class ExactProposal implements Proposal {
  /** The log variance of a lognormal as wide as the default filter's start. */
  private static final double START_LOG_VARIANCE =
      PortableMath.log(1 + MixtureFilter.START_DISPERSION);

  private final QuotePricer pricer;
  private final ExactStep step;

  /** A smoother needs to know whether each particle jumped, where a filter wants its chance. */
  ExactProposal(FulopLiModel model, boolean reportsDrawnJumps) {
    pricer = new QuotePricer(model);
    step = new ExactStep(model.coefficients(), reportsDrawnJumps);
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public void initialise(double[][] states, Observation first, RandomStream random) {
    double[] means = pricer.start(first);
    double sd = Math.sqrt(START_LOG_VARIANCE);
    for (int entry = 0; entry < means.length; entry++) {
      double mean = means[entry];
      Arrays.setAll(
          states[entry],
          i -> mean * PortableMath.exp(sd * random.normal() - START_LOG_VARIANCE / 2));
    }
  }

  @Override
  public void propagate(
      double[][] states,
      Observation observation,
      RandomStream random,
      double[] logWeights,
      double[] jumpProbabilities) {
    step.propagate(
        states,
        observation.years(),
        observation.logReturn(),
        pricer.quotes(observation),
        random,
        logWeights,
        jumpProbabilities);
  }
}
