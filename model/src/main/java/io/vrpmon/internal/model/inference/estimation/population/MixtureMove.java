package io.vrpmon.internal.model.inference.estimation.population;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.estimation.likelihood.ParameterPoint;
import io.vrpmon.internal.model.inference.estimation.likelihood.Posterior;
import io.vrpmon.internal.model.inference.sampling.AcceptanceRate;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A Metropolis-Hastings step for every chain, proposed from a mixture that all share. Proposals are
 * independent draws where the mixture fits well, and shorten to local steps where it does not.
 */
public final class MixtureMove {
  /**
   * The step size adapts towards this share of the best acceptance rate that the likelihood's noise
   * allows.
   */
  public static final double TARGET_ACCEPTANCE = 0.3;

  private static final double MIN_STEP_SIZE = 0.05;

  private final Posterior posterior;
  private double stepSize = 0.7;
  public final AcceptanceRate acceptance = new AcceptanceRate();

  public MixtureMove(Posterior posterior) {
    this.posterior = posterior;
  }

  /**
   * Moves every chain once, and adapts the step size.
   *
   * @param noise the standard deviation of {@code logTarget} between seeds of the filter
   */
  public List<ParameterPoint> sweep(
      List<ParameterPoint> chains,
      StudentMixture mixture,
      ToDoubleFunction<ParameterPoint> logTarget,
      double noise) {
    RandomStream random = posterior.random;
    List<double[]> positions = new ArrayList<>();
    for (ParameterPoint current : chains) {
      boolean independent = random.uniform() < stepSize * stepSize * stepSize * stepSize;
      positions.add(
          independent
              ? mixture.draw(random)
              : mixture.drawNear(current.position(), stepSize, random));
    }
    ToDoubleFunction<ParameterPoint> logWeight =
        p -> logTarget.applyAsDouble(p) - mixture.logDensity(p.position());
    List<ParameterPoint> next = new ArrayList<>(posterior.evaluate(positions));
    double meanChance = 0;
    for (int c = 0; c < next.size(); c++) {
      double chance =
          AcceptanceRate.chance(
              logWeight.applyAsDouble(next.get(c)) - logWeight.applyAsDouble(chains.get(c)));
      meanChance += chance / next.size();
      if (!acceptance.decide(chance, random)) {
        next.set(c, chains.get(c));
      }
    }
    double bestRate = Math.max(0.05, Posterior.acceptanceCeiling(noise));
    double gain =
        Math.min(1, 3 * Math.sqrt(chains.size() / (double) (acceptance.proposed() + 300)));
    stepSize *= PortableMath.exp(gain * Math.min(1, meanChance / bestRate - TARGET_ACCEPTANCE));
    stepSize = Math.max(MIN_STEP_SIZE, Math.min(1, stepSize));
    return next;
  }
}
