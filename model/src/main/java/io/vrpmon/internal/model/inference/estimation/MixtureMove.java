package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A Metropolis-Hastings step for every chain, proposed from a mixture that all share. Proposals are
 * independent draws where the mixture fits well, and shorten to local steps where it does not.
 */
final class MixtureMove {
  /** Of the rate that the likelihood's noise allows. */
  static final double TARGET_ACCEPTANCE = 0.3;

  private static final double MIN_REACH = 0.05;

  private final Posterior posterior;
  private double reach = 0.7;
  final AcceptanceRate acceptance = new AcceptanceRate();

  MixtureMove(Posterior posterior) {
    this.posterior = posterior;
  }

  /**
   * @param noise the standard deviation of {@code logTarget} between seeds
   */
  List<ParameterPoint> sweep(
      List<ParameterPoint> chains,
      StudentMixture mixture,
      ToDoubleFunction<ParameterPoint> logTarget,
      double noise) {
    RandomStream random = posterior.random;
    List<double[]> positions = new ArrayList<>();
    for (ParameterPoint current : chains) {
      boolean independent = random.uniform() < reach * reach * reach * reach;
      positions.add(
          independent ? mixture.draw(random) : mixture.drawNear(current.position(), reach, random));
    }
    ToDoubleFunction<ParameterPoint> logWeight =
        p -> logTarget.applyAsDouble(p) - mixture.logDensity(p.position());
    List<ParameterPoint> next = new ArrayList<>(posterior.evaluate(positions));
    double mean = 0;
    for (int c = 0; c < next.size(); c++) {
      double chance =
          AcceptanceRate.chance(
              logWeight.applyAsDouble(next.get(c)) - logWeight.applyAsDouble(chains.get(c)));
      mean += chance / next.size();
      if (!acceptance.decide(chance, random)) {
        next.set(c, chains.get(c));
      }
    }
    double ceiling = Math.max(0.05, Posterior.acceptanceCeiling(noise));
    double gain =
        Math.min(1, 3 * Math.sqrt(chains.size() / (double) (acceptance.proposed() + 300)));
    reach *= PortableMath.exp(gain * Math.min(1, mean / ceiling - TARGET_ACCEPTANCE));
    reach = Math.max(MIN_REACH, Math.min(1, reach));
    return next;
  }
}
