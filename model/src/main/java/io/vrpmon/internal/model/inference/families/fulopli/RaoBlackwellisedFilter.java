package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.fulopli.MixtureFilter;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/** The default filter of these models: it hands each session's data to {@link MixtureFilter}. */
final class RaoBlackwellisedFilter implements Filter {
  private final FulopLiModel model;
  private final QuotePricer pricer;
  private final MixtureFilter mixture;

  RaoBlackwellisedFilter(FulopLiModel model, FilterSettings.Quadrature settings) {
    this.model = model;
    pricer = new QuotePricer(model);
    mixture = new MixtureFilter(model.coefficients(), settings.particles(), settings.jumpNodes());
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    double logScore = weigh(observation);
    if (logScore == Double.NEGATIVE_INFINITY) {
      // These parameters made the state overflow. The score says so, and the next session starts
      // afresh.
      mixture.setParticles(new double[0]);
      return new Step(logScore, 0, 1);
    }
    Step step = new Step(logScore, mixture.jumpProbability(), mixture.effectiveSize());
    mixture.reduce(key);
    return step;
  }

  @Override
  public double logLikelihood(List<Observation> history, long seed) {
    double sum = 0;
    for (int t = 0; t < history.size(); t++) {
      sum += weigh(history.get(t));
      if (sum == Double.NEGATIVE_INFINITY) {
        break;
      }
      mixture.reduce(RandomStream.derive(seed, t));
    }
    return sum;
  }

  private double weigh(Observation observation) {
    if (mixture.isEmpty()) {
      double[] start = pricer.start(observation);
      mixture.start(start[0], start[1]);
    }
    return mixture.weigh(observation.years(), observation.logReturn(), pricer.quotes(observation));
  }

  @Override
  public StateCloud posterior() {
    return mixture.isEmpty()
        ? new StateCloud(new double[][] {model.typicalState()}, new double[] {1})
        : LatticeCloud.of(mixture.particles());
  }

  @Override
  public String layout() {
    return "RaoBlackwellisedFilter 2";
  }

  @Override
  public void save(StateWriter out) {
    out.writeDoubles(mixture.particles());
  }

  @Override
  public void restore(StateReader in) {
    mixture.setParticles(in.readDoubles());
  }
}
