package io.vrpmon.internal.model.inference.families.fulopli;

import static io.vrpmon.internal.kernels.fulopli.StartMixture.LOG_VARIANCE;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.fulopli.ExactStep;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;

/** The smoother's proposal: it hands each session's data to {@link ExactStep}. */
final class ExactProposal implements Proposal {
  private final QuotePricer pricer;
  private final ExactStep step;

  ExactProposal(FulopLiModel model) {
    pricer = new QuotePricer(model);
    step = new ExactStep(model.coefficients(), true);
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public void initialise(double[][] states, Observation first, RandomStream random) {
    double[] means = pricer.start(first);
    double sd = Math.sqrt(LOG_VARIANCE);
    for (int entry = 0; entry < means.length; entry++) {
      double mean = means[entry];
      Arrays.setAll(
          states[entry], i -> mean * PortableMath.exp(sd * random.normal() - LOG_VARIANCE / 2));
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
